// Metrics as SQL. Those about the same activities share one aggregate, and each other filter or shift adds one.
import { type SQL, sql } from "drizzle-orm";
import { ApiError } from "../../model/errors.ts";
import { allOf, commas, groupByFirst, intLiteral, unionAll } from "../../store/db/sql.ts";
import { type ActivitySet, type Axis, narrow, shifted } from "../filter/activity-set.ts";
import { numberPasses } from "../filter/match-sql.ts";
import { type Aggregate, type AggregateRow, aggregate, keyColumn } from "../plan/aggregate.ts";
import type { Reader } from "../run/reader.ts";
import {
  distinctFormula,
  type Figure,
  type Formula,
  figureColumn,
  MEASURES,
  percentileFormula,
} from "../vocabulary/measures.ts";
import { type Having, keyOf, type Metric } from "./metric.ts";

export interface MetricQuestion {
  by: Axis[];
  figures: Figure[];
  metrics: Metric[];
  having: Having[];
  /** Without `by`: a set that has no activities gets a row too. */
  includesEmptySets?: boolean;
}

/** `metric0`, `metric1`… are the values of the question's different metrics, and then of those in its `having`. */
export type MetricRow = AggregateRow & Record<`metric${number}`, number | null>;

/** The values of metrics, by `keyOf`. */
export type MetricValues = Map<string, number | null>;

/** A metric without its divisor. */
interface Term {
  formula: Formula;
  column: SQL;
  /** Terms that count the same activities have the same subset. */
  subset: string;
  metric: Metric;
}

/** For the metrics of one question, and for their terms. Each can cost a reading of all the set's activities. */
const MAX_NUMBERS = 32;
const WHOLE_SET = keyOf({});

export const metricColumn = (index: number): SQL => sql.raw(`metric${index}`);

const keyColumns = ({ by }: MetricQuestion): SQL[] => [sql`"set"`, ...by.map((_, index) => keyColumn(index))];

/** The count tells the groups of the whole set from those that only a shifted metric has. */
const figuresOf = ({ figures, includesEmptySets }: MetricQuestion): Figure[] => [
  ...new Set<Figure>(includesEmptySets ? figures : ["count", ...figures]),
];

const testedBy = ({ is: _, ...metric }: Having): Metric => metric;

const metricsByKey = ({ metrics, having }: MetricQuestion): Map<string, Metric> =>
  new Map([...metrics, ...having.map(testedBy)].map((metric) => [keyOf(metric), metric]));

function formulaOf(metric: Metric): Formula {
  if ("measure" in metric) return MEASURES[metric.measure];
  if ("distinct" in metric) return distinctFormula(metric.distinct);
  return percentileFormula(metric.percentile.of, metric.percentile.p);
}

/** The metric's value from the columns of its terms, which are added to `terms` where they are new. */
function valueSql({ per, ...metric }: Metric, terms: Map<string, Term>): SQL {
  const term = terms.get(keyOf(metric)) ?? {
    formula: formulaOf(metric),
    column: sql.raw(`term${terms.size}`),
    subset: keyOf({ filter: metric.filter, shift: metric.shift }),
    metric,
  };
  terms.set(keyOf(metric), term);
  const value = term.formula.isZeroWhenEmpty ? sql`coalesce(${term.column}, 0)` : term.column;
  return per ? sql`(${value} / nullif(${valueSql(per, terms)}, 0))` : value;
}

function subsetOf(set: ActivitySet, { filter, shift }: Metric): ActivitySet {
  const filtered = filter ? narrow(set, filter) : set;
  return shift ? shifted(filtered, shift.by, shift.timeZone) : filtered;
}

/**
 * A row for each group of the whole set, with its figures and all terms. Each aggregate fills its own columns and
 * leaves the others null, so that max() puts the row together. A join could be planned as a loop over an aggregate.
 */
async function selectTerms(
  reader: Reader,
  sets: ActivitySet[],
  question: MetricQuestion,
  terms: Term[],
): Promise<Aggregate> {
  const { by, includesEmptySets } = question;
  const [keys, figures] = [keyColumns(question), figuresOf(question)];
  const selectList = (subset: string | null): SQL =>
    commas([
      ...keys,
      ...figures.map((figure) => (subset === WHOLE_SET ? figureColumn(figure) : sql`null`)),
      ...terms.map(
        (term) => sql`(${term.subset === subset ? term.formula.value : sql`null`})::float8 as ${term.column}`,
      ),
    ]);

  // The whole set stands first, because the first part of a union gives the figures their names and types.
  const subsets = new Set([...(figures.length > 0 ? [WHOLE_SET] : []), ...terms.map(({ subset }) => subset)]);
  const parts = await Promise.all(
    [...subsets].map(async (subset): Promise<Aggregate> => {
      const own = terms.filter((term) => term.subset === subset);
      const groups = await aggregate(
        reader,
        sets.map((set) => (own[0] ? subsetOf(set, own[0].metric) : set)),
        by,
        [...(subset === WHOLE_SET ? figures : []), ...own.flatMap(({ formula }) => formula.figures)],
      );
      return { sql: sql`select ${selectList(subset)} from (${groups.sql}) as groups`, sources: groups.sources };
    }),
  );
  if (includesEmptySets) {
    const positions = sql`generate_series(0, ${intLiteral(sets.length - 1)}) as sets("set")`;
    parts.push({ sql: sql`select ${selectList(null)} from ${positions}`, sources: [] });
  }
  if (parts.length === 1) return parts[0] as Aggregate;

  const merged = [...figures.map(figureColumn), ...terms.map(({ column }) => column)].map(
    (name) => sql`max(${name}) as ${name}`,
  );
  return {
    sql: sql`select ${commas([...keys, ...merged])} from (${unionAll(parts.map((part) => part.sql))}) as parts
      ${groupByFirst(keys.length)} ${includesEmptySets ? sql`` : sql`having max(count) is not null`}`,
    sources: [...new Set(parts.flatMap(({ sources }) => sources))],
  };
}

/** The SQL for a MetricRow for each group that meets `having`, in sets of one shape. */
export async function selectMetrics(reader: Reader, sets: ActivitySet[], question: MetricQuestion): Promise<Aggregate> {
  const terms = new Map<string, Term>();
  const metrics = metricsByKey(question);
  const values = [...metrics.values()].map(
    (metric, index) => sql`${valueSql(metric, terms)} as ${metricColumn(index)}`,
  );
  const numbers = Math.max(metrics.size, terms.size);
  if (numbers > MAX_NUMBERS) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `One field ranks and filters by ${numbers} different numbers; the limit is ${MAX_NUMBERS}.`,
    );
  }
  const { sql: rows, sources } = await selectTerms(reader, sets, question, [...terms.values()]);
  const columns = [...keyColumns(question), ...figuresOf(question).map(figureColumn), ...values];
  const keys = [...metrics.keys()];
  const kept = question.having.map((test) => numberPasses(metricColumn(keys.indexOf(keyOf(testedBy(test)))), test.is));
  return {
    sql: sql`select * from (select ${commas(columns)} from (${rows}) as terms) as measured where ${allOf(kept)}`,
    sources,
  };
}

/** Gives a function that takes the values of the question's metrics from a row. */
export function metricValuesReader(question: MetricQuestion): (row: MetricRow) => MetricValues {
  const keys = [...metricsByKey(question).keys()];
  return (row) => new Map(keys.map((key, index) => [key, row[`metric${index}`] ?? null]));
}
