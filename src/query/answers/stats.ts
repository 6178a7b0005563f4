import type { ActivitySet } from "../filter/activity-set.ts";
import { type AggregateRow, aggregate } from "../plan/aggregate.ts";
import type { Reader } from "../run/reader.ts";
import type { Figure, Figures } from "../vocabulary/measures.ts";
import type { Metric } from "./metric.ts";
import { type MetricRow, selectMetrics } from "./metric-sql.ts";

/** Figures for each of several sets of one shape. */
export async function readStats(reader: Reader, sets: ActivitySet[], figures: Figure[]): Promise<Figures[]> {
  const stats: Figures[] = sets.map(() => ({}));
  if (sets.length === 0 || figures.length === 0) return stats;
  const { sql, sources } = await aggregate(reader, sets, [], figures);
  for (const row of await reader.run<AggregateRow>("stats", sql, sources)) stats[row.set] = row;
  return stats;
}

/** A metric's value for each of several sets of one shape. */
export async function readMetricValues(
  reader: Reader,
  sets: ActivitySet[],
  metric: Metric,
): Promise<(number | null)[]> {
  const question = { by: [], figures: [], metrics: [metric], having: [], includesEmptySets: true };
  const { sql, sources } = await selectMetrics(reader, sets, question);
  const values: (number | null)[] = sets.map(() => null);
  for (const row of await reader.run<MetricRow>("metric", sql, sources)) values[row.set] = row.metric0 ?? null;
  return values;
}
