import { expect, test } from "vitest";
import { readIdentity, readResponse } from "../../src/model/blocks.ts";
import { identityKindOf, identityOf } from "../../src/model/entities.ts";
import { canonical } from "../../src/model/json-text.ts";
import { epochNanos, integer } from "../../src/model/values.ts";

test.for([
  [{ endUserEmail: "Ops@Example.test", endUser: "ops", repoUser: "app" }, "ops@example.test", "person"],
  [{ endUserEmail: "", endUser: "Ops", repoUser: "app" }, "Ops", "person"],
  [{ endUser: 7, repoUser: "App" }, "App", "account"],
  [{ group: "SRE" }, null, null],
])("%j is the identity %s", ([block, name, kind]) => {
  expect([identityOf(readIdentity(block)), identityKindOf(readIdentity(block))]).toEqual([name, kind]);
});

test.for([
  [{ records: "12", rowsAffected: 3 }, { records: 12 }],
  [{ records: "many", rowsAffected: 3 }, { records: 3 }],
  [
    { records: 1.5, bytes: 1e30 },
    { records: null, bytes: null },
  ],
  [{ executionTimeNanos: 0, executionTime: "1s" }, { executionNanos: 0 }],
  [{ executionTime: "1.5ms" }, { executionNanos: 1_500_000 }],
  [{ isError: "true" }, { isError: true }],
  [{ isError: "False" }, { isError: false }],
  [{ isError: "yes" }, { isError: false }],
])("the response %j reads as %j", ([block, expected]) => expect(readResponse(block)).toMatchObject(expected));

test.for([
  ['{"a":1,"b":[2]}', '{ "b": [2], "a": 1 }', true],
  ["[100, 0.5, 0]", "[1e2, 5.0E-1, -0.0]", true],
  ['"é/"', String.raw`"\u00e9\/"`, true],
  ["12345678901234567890", "12345678901234567891", false],
  ["1", '"1"', false],
  ["[1,2]", "[2,1]", false],
])("%s and %s are the same value: %s", ([one, other, isSame]) => {
  expect(canonical(one) === canonical(other)).toBe(isSame);
});

test("a number under the name of its type, as MongoDB exports it, is that number", () => {
  const typed = [{ $numberLong: "54" }, { $numberInt: "54" }, { $numberDouble: "54.0" }, { $other: "54" }];
  expect(typed.map((value) => integer(value))).toEqual([54, 54, 54, null]);
  expect(epochNanos({ $numberLong: "1688615562858413348" })).toBe(1688615562858413348n);
});
