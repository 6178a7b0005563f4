// Questions that nobody chose: up to two conditions, one or two dimensions and up to two measures.
import { Random, times } from "../../seeds/random.ts";
import { quote } from "../duckdb/quote.ts";
import type { Contest } from "../questions/contest.ts";
import { drawRange, seedOf } from "../questions/variables.ts";
import { drawConditionKind } from "./conditions.ts";
import { type Grouping, groupedSql, whereSql } from "./grouped-sql.ts";
import { DIMENSIONS, type Dimension, distinctCount, enumValue, MEASURES, type Measure, NUMBERS } from "./vocabulary.ts";

const ROWS = 20;
const SERIES = 5;

/** What is asked of the activities that pass the filter. */
interface Form {
  description: string;
  /** A field of the root, whose filter is `$filter`. */
  field: string;
  statements(filter: Pick<Grouping, "where" | "conditions">): string[];
}

function drawDifferent<T>(count: number, draw: () => T, nameOf: (item: T) => string): T[] {
  const drawn = new Map<string, T>();
  while (drawn.size < count) {
    const item = draw();
    drawn.set(nameOf(item), item);
  }
  return [...drawn.values()];
}

function drawMeasure(random: Random): Measure {
  if (random.chance(0.7)) return random.pick(MEASURES);
  // The API has measures of their own for identities and sessions, because they are counted most.
  const isUsual = random.chance(0.5);
  const counted = DIMENSIONS.filter(({ name, isClock }) => (isUsual ? /^(identity|session)$/.test(name) : !isClock));
  return distinctCount(random.pick(counted));
}

function drawGroups(random: Random, dimensions: number) {
  const by = drawDifferent<Dimension>(
    dimensions,
    () => random.pick(DIMENSIONS),
    ({ name }) => name,
  );
  const measures = drawDifferent(
    random.below(3),
    () => drawMeasure(random),
    ({ selection }) => selection,
  );
  const names = by.map(({ name }) => name);
  const selections = measures.map(({ selection }) => selection);
  return {
    by,
    measures,
    description: [`by ${names.join(" and ")}`, ...selections].join(", "),
    argument: `by: [${by.map(enumValue).join(", ")}]`,
    selection: `key { ${names.join(" ")} } stats { count ${selections.map((each, index) => `m${index}: ${each}`).join(" ")} }`,
    keys: by.map((_, index) => `key${index}`),
    // The comparison allows 1% in a column whose name is that of a percentile.
    figures: [
      "n",
      ...measures.map(({ isPercentile }, index) => `measure${index}${isPercentile ? ` AS p${index}` : ""}`),
    ],
  };
}

function breakdown(random: Random): Form {
  const { by, measures, description, argument, selection, keys, figures } = drawGroups(random, random.between(1, 2));
  const ranking = measures[0]?.ranking;
  return {
    description: `breakdown ${description}`,
    field: `breakdown(filter: $filter, ${argument}, ${ranking ?? "orderBy: COUNT"}, limit: ${ROWS}) { ${selection} }`,
    statements: (filter) => [
      `SELECT ${keys}, ${figures} FROM (${groupedSql({ ...filter, by, measures })})
        ORDER BY ${ranking ? "measure0" : "n"} DESC, ${keys} LIMIT ${ROWS}`,
    ],
  };
}

function series(random: Random): Form {
  const { by, measures, description, argument, selection, keys, figures } = drawGroups(random, 1);
  const unit = random.pick(["day", "day", "hour"]);
  const bucket = `date_trunc('${unit}', time)`;
  return {
    description: `series per ${unit} ${description}`,
    field: `timeseries(filter: $filter, interval: "1${unit[0]}", ${argument}, limit: ${SERIES}) { time ${selection} }`,
    statements: (filter) => [
      `WITH cells AS MATERIALIZED (${groupedSql({ ...filter, by, measures, bucket })}),
        top AS (SELECT key0 AS top_key, sum(n) AS overall FROM cells GROUP BY ALL ORDER BY overall DESC, top_key LIMIT ${SERIES})
      SELECT bucket, ${keys}, ${figures} FROM cells JOIN top ON key0 IS NOT DISTINCT FROM top_key
      ORDER BY bucket, overall DESC, top_key`,
    ],
  };
}

function list(random: Random): Form {
  const number = random.chance(0.5) ? random.pick(NUMBERS) : undefined;
  const isCounted = random.chance(0.5);
  return {
    description: `list by ${number?.name ?? "time"}${isCounted ? ", totalCount" : ""}`,
    field: `activities(filter: $filter, orderBy: ${number?.measure ?? "TIME"}, first: ${ROWS}) {
      ${isCounted ? "totalCount" : ""} nodes { time request { statement } } }`,
    statements: ({ where }) => [
      ...(isCounted ? [`SELECT count(*) FROM activities WHERE ${where}`] : []),
      `SELECT time, statement FROM activities WHERE ${where}
        ORDER BY ${number ? `${number.column} DESC, ` : ""}time DESC LIMIT ${ROWS}`,
    ],
  };
}

function drawQuestion(name: string): Contest {
  const random = new Random(seedOf(name));
  const kinds = drawDifferent(
    random.below(3),
    () => drawConditionKind(random),
    ({ field }) => field,
  );
  const form = random.pick([breakdown, breakdown, breakdown, series, list])(random);
  const filtered = kinds.map(({ description }) => description).join(" and ");
  return {
    name,
    description: filtered ? `${form.description}; ${filtered}` : form.description,
    source: `query ($filter: ActivityFilter) { ${form.field} }`,
    prepare(domain, run) {
      const { from, to } = drawRange(domain, name, run);
      const values = new Random(seedOf(`${name} ${run}`));
      const conditions = kinds.map((kind) => kind.draw(values, domain));
      const range = [`time >= ${quote(from)}::TIMESTAMP`, `time < ${quote(to)}::TIMESTAMP`];
      return {
        variables: {
          filter: { from, to, ...Object.fromEntries(conditions.map(({ field, value }) => [field, value])) },
        },
        statements: form.statements({ where: [...range, ...whereSql(conditions)].join(" AND "), conditions }),
      };
    },
  };
}

/** A question's name is its seed and its number, such as 7.12, and decides all that it asks. */
export function drawQuestions(seed: number, count: number): Contest[] {
  return times(count, (index) => drawQuestion(`${seed}.${index + 1}`));
}
