// What real applications and log shippers do, which makes their records differ far more than tidy ones.
import type { Stamp } from "./clock.ts";
import type { Repo, Service } from "./estate.ts";
import { type Random, times } from "./random.ts";

export interface Habits {
  /** Each statement ends with a trace comment, as sqlcommenter and APM agents write them. */
  comments?: boolean;
  /** IN lists and VALUES lists have any length, as ORMs send them. */
  lists?: boolean;
  /** A connection lasts for a few statements, as in PHP and serverless code. */
  briefConnections?: boolean;
  /** Each statement names an end customer in `cyralContext`. */
  customers?: boolean;
  /** Records have `request.filters`, and error messages quote values. */
  details?: boolean;
  /** Records carry the fields that Fluent Bit adds on Kubernetes. */
  shipper?: boolean;
}

const CUSTOMERS = 50_000;
const LONGEST_LIST = 40;

/** The habits that come from the sidecar and the shipper, and so show in every caller's records. */
export const COMMON_HABITS: Habits = { details: true, shipper: true };

export function habitsOf({ index, repo }: Service): Habits {
  const speaksSql = repo.type !== "mongodb" && repo.type !== "s3";
  return {
    ...COMMON_HABITS,
    comments: speaksSql && index % 3 === 1,
    lists: speaksSql && index % 3 === 2,
    briefConnections: index % 4 === 1,
    customers: index % 5 === 2,
  };
}

export function withLists(random: Random, text: string): string {
  const several = (item: string): string => times(Math.floor(LONGEST_LIST ** random.fraction()), () => item).join(", ");
  return text.replace(/(WHERE \w+) = \?/, (_, start) => `${start} IN (${several("?")})`).replace("(?, ?)", several);
}

export function traceComment(random: Random, { area }: Repo): string {
  const word = (): string => (2 ** 32 + random.below(2 ** 32)).toString(16).slice(1);
  return ` /*controller='${area}',traceparent='00-${times(4, word).join("")}-${times(2, word).join("")}-01'*/`;
}

export function customerContext(random: Random, serviceName: string | undefined): object {
  return { user: `customer${Math.floor(CUSTOMERS ** random.fraction())}@example.test`, serviceName };
}

/** Members to add to a record's JSON text, with a leading comma. */
export function shipperFields(random: Random, { sidecar: { name, instances } }: Repo, at: Stamp): string {
  const instance = random.pick(instances);
  const kubernetes = {
    pod_name: `${name}-7d9f8b6c5-${instance.slice(-5)}`,
    namespace_name: "cyral",
    labels: { "app.kubernetes.io/name": "sidecar", "app.kubernetes.io/instance": name },
    host: `node-${instance}.example.test`,
    container_name: "sidecar",
    docker_id: instance.slice(3).repeat(8),
    container_image: "registry.example.test/sidecar:v4.9.3",
  };
  return `,"date":${at.nanos.slice(0, -9)}.${at.nanos.slice(-9, -3)},"kubernetes":${JSON.stringify(kubernetes)}`;
}
