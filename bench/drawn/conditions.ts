import type { Random } from "../../seeds/random.ts";
import { quote } from "../duckdb/quote.ts";
import type { Domain } from "../questions/variables.ts";
import { DIMENSIONS, type Dimension, FLAGS, NUMBERS, snakeCase } from "./vocabulary.ts";

export interface Condition {
  /** Its field in an ActivityFilter, and that field's value. */
  field: string;
  value: unknown;
  /** True of the activities that pass. */
  sql: string;
  /** A test on a list also chooses which of its entries are grouped and counted. */
  entryTest?: { dimension: Dimension; sql(value: string): string };
}

/** The kind of a condition is drawn once for a question, and its values again for each run. */
export interface ConditionKind {
  field: string;
  description: string;
  draw(random: Random, domain: Domain): Condition;
}

type TextOperator = (next: () => string) => { operand: string | string[]; sql(value: string): string };

const caseless =
  (sqlFunction: string, cut: (text: string) => string): TextOperator =>
  (next) => {
    const operand = cut(next());
    return { operand, sql: (value) => `${sqlFunction}(lower(${value}), lower(${quote(operand)}))` };
  };
const half = (text: string): number => Math.ceil(text.length / 2);

const TEXT_OPERATORS = {
  eq(next) {
    const operand = next();
    return { operand, sql: (value) => `${value} = ${quote(operand)}` };
  },
  in(next) {
    const operand = [next(), next(), next()];
    return { operand, sql: (value) => `${value} IN (${operand.map(quote).join(", ")})` };
  },
  contains: caseless("contains", (text) => text.substring(half(text) >> 1, (half(text) >> 1) + half(text))),
  startsWith: caseless("starts_with", (text) => text.slice(0, half(text))),
  endsWith: caseless("ends_with", (text) => text.slice(-half(text))),
  matches(next) {
    const operand = [next(), next()].map((text) => `^${text.slice(0, half(text)).replace(/\W/g, ".")}`).join("|");
    return { operand, sql: (value) => `regexp_matches(${value}, ${quote(operand)}, 'is')` };
  },
} satisfies Record<string, TextOperator>;

type OperatorName = keyof typeof TEXT_OPERATORS;

function textCondition(dimension: Dimension, operator: OperatorName, next: () => string): Condition {
  const { name: field, column, isList } = dimension;
  const { operand, sql } = TEXT_OPERATORS[operator](next);
  const value = { [operator]: operand };
  if (!isList) return { field, value, sql: sql(column) };
  const inList =
    operator === "eq"
      ? `list_contains(${column}, ${quote(String(operand))})`
      : `len([item FOR item IN ${column} IF ${sql("item")}]) > 0`;
  return { field, value, sql: inList, entryTest: { dimension, sql } };
}

function onDimension(random: Random): ConditionKind {
  const dimension = random.pick(DIMENSIONS);
  const { name, column, isList } = dimension;
  // Most values are rare, and most activities have one of the common values. Both are asked about.
  const pool = random.pick(["common", "any"] as const);
  const values = (run: Random, domain: Domain) => (): string => run.pick(domain.samples[name]?.[pool] ?? []) ?? "none";
  const operator = random.chance(0.5) ? "eq" : random.pick([...Object.keys(TEXT_OPERATORS), "not", "isNull"]);

  if (operator === "isNull") {
    const sql = isList ? `coalesce(len(${column}), 0) = 0` : `${column} IS NULL`;
    return { field: name, description: `no ${name}`, draw: () => ({ field: name, value: { isNull: true }, sql }) };
  }
  if (operator === "not") {
    const draw: ConditionKind["draw"] = (run, domain) => {
      const { value, sql } = textCondition(dimension, "eq", values(run, domain));
      return { field: "not", value: { [name]: value }, sql: `(${sql}) IS NOT TRUE` };
    };
    return { field: "not", description: `not ${name} eq`, draw };
  }
  return {
    field: name,
    description: `${name} ${operator}`,
    draw: (run, domain) => textCondition(dimension, operator as OperatorName, values(run, domain)),
  };
}

function onFlag(random: Random): ConditionKind {
  const [field, value] = [random.pick(FLAGS), random.chance(0.75)];
  const sql = `${value ? "" : "NOT "}${snakeCase(field)}`;
  return { field, description: value ? field : `not ${field}`, draw: () => ({ field, value, sql }) };
}

const COMPARISONS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };
export const BOUND_PERCENTILES = [50, 90, 99, 99.9];

function onNumber(random: Random): ConditionKind {
  const { name: field, column, scale } = random.pick(NUMBERS);
  const operator = random.pick(["gt", "gt", "gte", "gte", "lt", "lte", "eq"] as const);
  const position = random.below(BOUND_PERCENTILES.length);
  return {
    field,
    description: `${field} ${operator} p${BOUND_PERCENTILES[position]}`,
    draw(run, domain) {
      const stored = Math.round((domain.bounds[field]?.[position] ?? 0) * (0.8 + 0.4 * run.fraction()));
      return { field, value: { [operator]: stored / scale }, sql: `${column} ${COMPARISONS[operator]} ${stored}` };
    },
  };
}

const SEARCHES = {
  "a word": /[a-z_]{5,}/gi,
  digits: /\d{4,7}/g,
  "a phrase": /\w+ \S+ \S+/g,
};

function onStatement(random: Random): ConditionKind {
  const [what, pattern] = random.pick(Object.entries(SEARCHES));
  return {
    field: "statement",
    description: `statement contains ${what}`,
    draw(run, domain) {
      const found = domain.statements.flatMap((statement) => statement.match(pattern) ?? []);
      const { operand, sql } = caseless("contains", String)(() => run.pick([...new Set(found)]) ?? "none");
      return { field: "statement", value: { contains: operand }, sql: sql("statement") };
    },
  };
}

export function drawConditionKind(random: Random): ConditionKind {
  return random.pick([onDimension, onDimension, onDimension, onFlag, onNumber, onStatement])(random);
}
