import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { readPages } from "../graphql/support/pages.ts";
import { useApi } from "../graphql/support/setup.ts";
import { expectAgreement, inStoredOrder, runs, SEED, TIMEOUT_MS, toLines } from "./agreement.ts";
import type { Activity } from "./api/activity.ts";
import { matcher } from "./api/filter.ts";
import { createReference } from "./api/reference.ts";
import { oneOf } from "./draw/draw.ts";
import { filter } from "./draw/filters.ts";
import { AUTUMN, SPRING } from "./draw/instants.ts";
import { printArguments, printField } from "./draw/print.ts";
import { listArguments, NODE_FIELDS, questions } from "./draw/questions.ts";
import { drawRecords } from "./draw/records.ts";

describe.each([
  ["spring", SPRING, SEED],
  ["autumn", AUTUMN, SEED + 1000],
])("on drawn records of %s, the API agrees with the reference", { timeout: TIMEOUT_MS }, (_, season, seed) => {
  const records = drawRecords(season, seed, 250);
  const api = useApi(toLines(records));
  let activities: Activity[];

  beforeAll(async () => {
    activities = await inStoredOrder(api, records);
  });

  it("about drawn questions, with rollups and without", async () => {
    const shareFromRollups = await expectAgreement(api, activities, questions(season), runs(200, seed));
    expect(shareFromRollups).toBeGreaterThan(0.2);
  });

  it("about what a token with a drawn filter sees", async () => {
    for (const [index, tokenFilter] of fc.sample(filter(season), runs(8, seed)).entries()) {
      const visible = activities.filter(matcher(tokenFilter));
      await expectAgreement(
        api,
        visible,
        questions(season),
        { seed: seed + index, numRuns: 6 },
        { filter: tokenFilter },
      );
    }
  });

  it("about every list, read page by page from either end", async () => {
    const reference = createReference(activities);
    const lists = Object.entries(listArguments(season)).map(([name, args]) => fc.tuple(fc.constant(name), args));
    const property = fc.asyncProperty(fc.oneof(...lists), oneOf([2, 3, 7]), async ([name, args], pages) => {
      const fields = NODE_FIELDS[name];
      const { nodes } = reference(`{ ${printField(name, { ...args, first: 1000 }, `nodes { ${fields} }`)} }`)[name];
      const walk = { args: printArguments(args), size: Math.ceil(nodes.length / pages) || 1, fields };
      expect(await readPages(api, name, walk)).toEqual(nodes);
      expect(await readPages(api, name, { ...walk, backward: true })).toEqual(nodes);
    });
    await fc.assert(property, { ...runs(25, seed), endOnFailure: true });
  });
});
