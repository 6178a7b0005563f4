import { describe, expect, it } from "vitest";
import { counts, record, useApi } from "./support/setup.ts";

const api = useApi([
  record("2026-05-04T10:00:00Z", {
    request: {
      statement: "INSERT INTO archive SELECT card, spare_card, email FROM users",
      datasetsAccessed: [
        { dataset: "archive", accessType: "create" },
        { dataset: "users", accessType: "read" },
      ],
      fieldsAccessed: [
        { field: "users.card", label: "CCN", accessType: "read" },
        { field: "users.spare_card", label: "CCN", accessType: "read" },
        { field: "users.email", label: "EMAIL", accessType: "read" },
      ],
    },
    response: { records: 10 },
    policyViolations: [
      { policyName: "cards", severity: "high" },
      { policyName: "cards", severity: "low" },
      { policyName: "contacts", severity: "low" },
    ],
  }),
]);

describe.each([true, false])("one activity with several accesses and violations (rollups: %s)", (useRollups) => {
  const query = (source: string) => api.query(source, {}, { useRollups });
  const breakdown = async (args: string) =>
    counts((await query(`{ breakdown(${args}) { name stats { count } } }`)).breakdown);

  it("groups the dimensions of one list from the same entry", async () => {
    expect(await breakdown("by: [DATASET, ACCESS_TYPE]")).toEqual(["archive / create: 1", "users / read: 1"]);
  });

  it("counts once in each group, and so do its records", async () => {
    expect((await query("{ breakdown(by: [LABEL]) { name stats { count records { sum } } } }")).breakdown).toEqual([
      { name: "CCN", stats: { count: 1, records: { sum: 10 } } },
      { name: "EMAIL", stats: { count: 1, records: { sum: 10 } } },
    ]);
  });

  it("needs one entry to meet all the conditions that stand together", async () => {
    const data = await query(`{
      together: stats(filter: { dataset: { eq: "archive" }, accessType: { eq: "read" } }) { count }
      apart: stats(filter: { dataset: { eq: "archive" }, and: [{ accessType: { eq: "read" } }] }) { count }
    }`);
    expect(data).toEqual({ together: { count: 0 }, apart: { count: 1 } });
  });

  it("groups only the entries that the filter chooses", async () => {
    expect(await breakdown('filter: { label: { eq: "CCN" } }, by: [LABEL]')).toEqual(["CCN: 1"]);
  });

  it("groups every entry when the condition stands inside `and`", async () => {
    expect(await breakdown('filter: { and: [{ label: { eq: "CCN" } }] }, by: [LABEL]')).toEqual(["CCN: 1", "EMAIL: 1"]);
  });

  it("makes no group of an entry that lacks a dimension, but a null group of a single value", async () => {
    expect(await breakdown("by: [DATASET, LABEL]")).toEqual(["users / CCN: 1", "users / EMAIL: 1"]);
    expect(await breakdown("by: [TAG]")).toEqual([]);
    expect(await breakdown("by: [GROUP]")).toEqual(["(none): 1"]);
  });

  it("counts and lists the violations that a group's key chooses", async () => {
    const data = await query(`{
      breakdown(by: [POLICY]) {
        name
        stats { violationCount distinct(of: SEVERITY) }
        violations(filter: { severity: { eq: "HIGH" } }) { totalCount }
      }
    }`);
    expect(data.breakdown).toEqual([
      { name: "cards", stats: { violationCount: 2, distinct: 2 }, violations: { totalCount: 1 } },
      { name: "contacts", stats: { violationCount: 1, distinct: 1 }, violations: { totalCount: 0 } },
    ]);
  });
});
