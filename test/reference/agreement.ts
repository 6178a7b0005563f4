import fc from "fast-check";
import { expect } from "vitest";
import { readPages } from "../graphql/support/pages.ts";
import { type Activity, readActivities } from "./api/activity.ts";
import { sortBy } from "./api/order.ts";
import { createReference } from "./api/reference.ts";
import type { Json } from "./api/values.ts";
import { differences } from "./differences.ts";

// To search further: PROPERTY_SEED=7 PROPERTY_SCALE=20 npx vitest run test/reference
export const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);

export const TIMEOUT_MS = 300_000 * SCALE;

export const runs = (count: number, seed = SEED) => ({ seed, numRuns: Math.ceil(count * SCALE) });

/** A bigint is written as a JSON number with every digit. */
export const toLines = (records: Json[]) =>
  records.map((record) =>
    JSON.stringify(record, (_, value) => (typeof value === "bigint" ? `<${value}>` : value)).replace(
      /"<(\d+)>"/g,
      "$1",
    ),
  );

/** Activities of the same instant stand in an order that is fixed but the store's to choose, so it is asked. */
export async function inStoredOrder(api, records: Json[], keep: (activity: Activity) => boolean = () => true) {
  const stored = await readPages(api, "activities", { args: "direction: ASC", size: 1000, fields: "activityId" });
  const ids = stored.map(({ activityId }) => activityId);
  const activities = readActivities(records).filter(keep);
  const ordered = sortBy(activities, ({ time, activityId }) => [time, ids.indexOf(activityId)]);
  expect(ids).toEqual(ordered.map(({ activityId }) => activityId));
  return ordered;
}

/** Asks with rollups and without. Resolves to the share of questions for which a rollup was read. */
export async function expectAgreement(
  api,
  activities: Activity[],
  questions: fc.Arbitrary<string>,
  parameters,
  context = {},
) {
  const reference = createReference(activities);
  let fromRollups = 0;
  const property = fc.asyncProperty(questions, async (question) => {
    const [rolledUp, plain] = await Promise.all([
      api.execute(question, {}, context),
      api.execute(question, {}, { ...context, useRollups: false }),
    ]);
    expect(plain.errors ?? rolledUp.errors).toBeUndefined();
    expect(differences(plain.data, reference(question))).toEqual([]);
    expect(rolledUp.data).toEqual(plain.data);
    expect(rollupsRead(plain)).toEqual([]);
    if (rollupsRead(rolledUp).length > 0) fromRollups++;
  });
  await fc.assert(property, { ...parameters, endOnFailure: true });
  return fromRollups / parameters.numRuns;
}

const rollupsRead = ({ trace }) => trace.flatMap(({ sources }) => sources).filter((source) => source !== "records");
