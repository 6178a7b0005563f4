import { readFileSync } from "node:fs";
import { CriticalityLevel, diff } from "@graphql-inspector/core";
import { buildSchema, isEnumType, isSpecifiedScalarType, printSchema } from "graphql";
import { expect, it } from "vitest";
import { schema } from "../../src/graphql/schema.ts";

it("is checked in as it is served", async () => {
  await expect(`${printSchema(schema)}\n`).toMatchFileSnapshot("../../schema.graphql");
});

it("breaks no program that was written against 0.1.0", async () => {
  const released = buildSchema(readFileSync(new URL("schema-0.1.0.graphql", import.meta.url), "utf8"));
  const breaks = (await diff(released, buildSchema(printSchema(schema)))).filter(
    ({ type, criticality }) => criticality.level === CriticalityLevel.Breaking || type.includes("DEFAULT"),
  );
  expect(breaks.map(({ message }) => message)).toEqual([]);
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
