import { isEnumType, isSpecifiedScalarType, printSchema } from "graphql";
import { expect, it } from "vitest";
import { schema } from "../../src/graphql/schema.ts";

it("is checked in as it is served", async () => {
  await expect(`${printSchema(schema)}\n`).toMatchFileSnapshot("../../schema.graphql");
});

it("describes every type, field, argument and enum value", () => {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !type.name.startsWith("__") && !isSpecifiedScalarType(type),
  );
  const parts = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [
      [type.name, type],
      ...members.flatMap((member) => [
        [`${type.name}.${member.name}`, member],
        ...(member.args ?? []).map((arg) => [`${type.name}.${member.name}(${arg.name})`, arg]),
      ]),
    ];
  });
  expect(parts.map(([name]) => name)).toContain("Query.stats(filter)");
  expect(parts.filter(([, part]) => !part.description).map(([name]) => name)).toEqual([]);
});
