import { expect, test } from "vitest";
import { accessesOf } from "../../src/model/accesses.ts";
import { readRequest } from "../../src/model/request.ts";

const accesses = (request: object) => accessesOf(readRequest({ ...request }));

test.for([
  ["users.card", ["users"], "users"],
  ["shop.users.card", ["shop", "shop.users"], "shop.users"],
  ["users.address.city", ["users"], "users"],
  ["users_old.address.city", ["users"], "users_old.address"],
  ["shop.users.card", [], "shop.users"],
  ["users", ["users"], null],
  [".card", [], null],
])("the field %s, among the datasets %j, belongs to %s", ([field, datasets, expected]) => {
  const request = { datasetsAccessed: datasets.map((dataset) => ({ dataset })), fieldsAccessed: [{ field }] };
  expect(accesses(request).at(-1)).toMatchObject({ field, dataset: expected });
});

test("each dataset is an access, and so is each tag of a field", () => {
  const found = accesses({
    datasetsAccessed: [{ dataset: "archive", accessType: "CREATE" }],
    fieldsAccessed: [
      { field: "users.card", label: "CCN", tags: ["PCI", "PII"], accessType: "Read" },
      { field: "users.name", tags: "PII" },
      { label: "EMAIL", tags: [] },
    ],
  });
  expect(found).toEqual([
    { dataset: "archive", field: null, label: null, tag: null, accessType: "create" },
    { dataset: "users", field: "users.card", label: "CCN", tag: "PCI", accessType: "read" },
    { dataset: "users", field: "users.card", label: "CCN", tag: "PII", accessType: "read" },
    { dataset: "users", field: "users.name", label: null, tag: "PII", accessType: null },
    { dataset: null, field: null, label: "EMAIL", tag: null, accessType: null },
  ]);
});

test("what is no list of objects holds no access", () => {
  expect(accesses({ datasetsAccessed: "users", fieldsAccessed: [null, 1, "users.card", []] })).toEqual([]);
});
