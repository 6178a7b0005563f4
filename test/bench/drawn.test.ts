import { assertEnumType, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { drawQuestions } from "../../bench/drawn/draw.ts";
import { DIMENSIONS, distinctCount, enumValue, MEASURES } from "../../bench/drawn/vocabulary.ts";
import { schema } from "../../src/graphql/schema.ts";

const valuesOf = (name: string) =>
  assertEnumType(schema.getType(name))
    .getValues()
    .map((value) => value.name)
    .sort();

test("questions are drawn over every dimension and measure of the API", () => {
  expect(DIMENSIONS.map(enumValue).sort()).toEqual(valuesOf("Dimension"));
  const rankings = [...MEASURES, ...DIMENSIONS.map(distinctCount)].map(({ ranking }) => ranking);
  expect(valuesOf("Measure").filter((name) => !rankings.includes(`orderBy: ${name}`))).toEqual(["COUNT"]);
});

test("a seed decides the questions, and each is valid", () => {
  const sources = (seed: number) => drawQuestions(seed, 60).map(({ source }) => source);
  expect(sources(1)).toEqual(sources(1));
  expect(sources(1)).not.toEqual(sources(2));
  expect(sources(1).flatMap((source) => validate(schema, parse(source)))).toEqual([]);
});
