import { createHash } from "node:crypto";
import type { Filter } from "../../query/filter/filter.ts";
import type { DimensionName } from "../../query/vocabulary/dimensions.ts";
import type { Ask, Group } from "../ask.ts";
import { dayRange } from "../range.ts";
import {
  ACTIONS,
  CHANGES,
  CREATE_TYPE,
  DENIALS,
  DROP_TYPE,
  FAILED_LOGINS,
  READS,
  REFUSALS,
  SUCCESSES,
} from "./activity-filters.ts";
import type { IdentityDay, Profile, SourceDay } from "./profile.ts";

const noHours = (): number[] => new Array(24).fill(0);

/** A profile holds this in place of a fingerprint, which is statement text. */
export const checksumOf = (fingerprint: string): number =>
  createHash("sha256").update(fingerprint).digest().readUInt32BE();

/** Sums up a day with a few wide questions, all of which rollups can answer. */
export async function readProfile(ask: Ask, day: number): Promise<Profile> {
  const askOfDay: Ask = (filter, by, figures) => ask({ ...dayRange(day), ...filter }, by, figures);
  const failedLogins = await askOfDay(FAILED_LOGINS, ["clientHost", "identity"]);
  return {
    day,
    identities: await readIdentities(askOfDay, day),
    failedLogins: failedLogins.map(({ clientHost, identity, count }) => ({ host: clientHost, identity, count })),
    sources: await readSources(askOfDay),
  };
}

async function readSources(ask: Ask): Promise<SourceDay[]> {
  const sources = new Map<string, SourceDay>();
  for (const { repo, repoId, sidecar, hourOfDay, count } of await ask({}, ["repo", "repoId", "sidecar", "hourOfDay"])) {
    const key = JSON.stringify([repo, repoId, sidecar]);
    const source = sources.get(key) ?? { repo, repoId, sidecar, hours: noHours() };
    source.hours[Number(hourOfDay)] = count;
    sources.set(key, source);
  }
  return [...sources.values()];
}

function emptyDay(name: string, day: number): IdentityDay {
  return {
    name,
    day,
    isPerson: false,
    groups: [],
    hours: noHours(),
    clients: [],
    reads: { count: 0, rows: 0 },
    labels: [],
    datasets: [],
    refusals: 0,
    denials: 0,
    refusedDatasets: [],
    changes: [],
    created: [],
    dropped: [],
    shapes: [],
  };
}

/** Those that acted, with their kinds and groups. */
async function readActors(ask: Ask, day: number): Promise<Map<string | null, IdentityDay>> {
  const actors = new Map<string | null, IdentityDay>();
  for (const { identity, identityKind, group } of await ask(ACTIONS, ["identity", "identityKind", "group"])) {
    if (identity === null) continue;
    const own = actors.get(identity) ?? emptyDay(identity, day);
    own.isPerson ||= identityKind === "person";
    if (group !== null && !own.groups.includes(group)) own.groups.push(group);
    actors.set(identity, own);
  }
  return actors;
}

async function readIdentities(ask: Ask, day: number): Promise<IdentityDay[]> {
  const actors = await readActors(ask, day);
  /** Asks for a breakdown by identity and more, and gives each group with the day of its identity. */
  async function each<By extends DimensionName>(filter: Filter, by: By[]): Promise<[IdentityDay, Group<By>][]> {
    const groups = await ask(filter, ["identity", ...by], ["recordsSum"]);
    return groups.flatMap((group) => {
      const own = actors.get(group.identity);
      return own ? [[own, group]] : [];
    });
  }

  for (const [own, { userGroup }] of await each({ group: { isNull: true } }, ["userGroup"]))
    own.groups.push(userGroup as string);
  for (const [own, { hourOfDay, count }] of await each(ACTIONS, ["hourOfDay"])) own.hours[Number(hourOfDay)] = count;
  for (const [own, { clientHost, application, count }] of await each(ACTIONS, ["clientHost", "application"]))
    own.clients.push({ host: clientHost, application, count });

  for (const [own, { count, rows }] of await each(READS, [])) own.reads = { count, rows };
  for (const [own, { label, count, rows }] of await each(READS, ["label"]))
    own.labels.push({ label: label as string, count, rows });
  for (const [own, { dataset }] of await each(SUCCESSES, ["dataset"])) own.datasets.push(dataset as string);
  for (const [own, { fingerprint }] of await each({ identityKind: { eq: "account" } }, ["fingerprint"]))
    if (fingerprint !== null) own.shapes.push(checksumOf(fingerprint));

  const refused = await each(REFUSALS, []);
  for (const [own, { count }] of refused) own.refusals = count;
  if (refused.length > 0) {
    for (const [own, { count }] of await each(DENIALS, [])) own.denials = count;
    for (const [own, { dataset }] of await each(REFUSALS, ["dataset"])) own.refusedDatasets.push(dataset as string);
  }

  const types = new Set<string>();
  for (const isRefused of refused.length > 0 ? [false, true] : [false]) {
    const filter = { and: [CHANGES, isRefused ? REFUSALS : SUCCESSES] };
    for (const [own, { category, count, rows, ...group }] of await each(filter, ["statementType", "category"])) {
      const statementType = group.statementType as string;
      own.changes.push({ statementType, isAccessChange: category === "accessChange", isRefused, count, rows });
      types.add(statementType);
    }
  }

  const drops = [...types].filter((type) => DROP_TYPE.test(type));
  const creations = [...types].filter((type) => CREATE_TYPE.test(type));
  if (drops.length > 0) {
    for (const [own, { dataset }] of await each({ statementType: { in: drops } }, ["dataset"]))
      own.dropped.push(dataset as string);
  }
  if (creations.length > 0) {
    // CREATE TABLE AS also names the datasets that it reads.
    for (const [own, { dataset, accessType }] of await each({ statementType: { in: creations } }, [
      "dataset",
      "accessType",
    ]))
      if (accessType !== "read") own.created.push(dataset as string);
  }
  return [...actors.values()];
}
