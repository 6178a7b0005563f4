import { describe, expect, onTestFinished, test } from "vitest";
import { openTestStore } from "../support/store.ts";

const TIME = "2025-03-01T12:00:00Z";

const withId = (fields: object = {}) =>
  JSON.stringify({ activityId: "a", activityTime: TIME, client: { connectionId: "c" }, ...fields });

describe.for([
  ["in one batch", (lines: string[]) => [lines]],
  ["one after another", (lines: string[]) => lines.map((line) => [line])],
] as const)("of records that come %s", ([, toBatches]) => {
  async function expectStored(lines: string[], kept: string[]) {
    const api = await openTestStore();
    onTestFinished(api.close);
    for (const batch of toBatches(lines)) await api.load(batch);
    const { activities } = await api.query("{ activities { nodes { raw } } }");
    expect(activities.nodes.map(({ raw }) => raw).sort()).toEqual(kept.toSorted());
  }

  test("the first stays of those with the same id, time and connection", async () => {
    const kept = [
      withId({ svc: "first" }),
      withId({ activityId: "b" }),
      withId({ activityTime: "2025-03-01T12:00:00.000000001Z" }),
      withId({ client: { connectionId: "d" } }),
      withId({ client: {} }),
    ];
    await expectStored([...kept, withId({ svc: "later" })], kept);
  });

  test("the first stays of those with no id and the same JSON value", async () => {
    const kept = [`{"activityTime":"${TIME}","svc":"a","n":10}`, `{"activityTime":"${TIME}","svc":"a","n":"10"}`];
    await expectStored([...kept, `{ "n": 1.0e1, "svc": "\\u0061", "activityTime": "${TIME}" }`], kept);
  });
});
