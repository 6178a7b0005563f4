import { keyOf, readMetric } from "../../query/answers/metric.ts";
import { readMetricValues } from "../../query/answers/stats.ts";
import {
  checkCountable,
  checkPercent,
  type Figures,
  NUMBER_FIELDS,
  type NumberColumn,
  type NumberField,
  percentileOf,
  scaleOf,
} from "../../query/vocabulary/measures.ts";
import { builder } from "../builder.ts";
import { DimensionEnum } from "../inputs/enums.ts";
import { MetricInputType } from "../inputs/metric.ts";
import type { HasSet } from "./refs.ts";

interface Stats extends HasSet {
  figures: Figures;
  /** By whose calendar a metric shifts. */
  timeZone: string;
}

interface Summary {
  figures: Figures;
  column: NumberColumn;
}

const scaled = (value: number | null | undefined, column: NumberColumn): number | null =>
  typeof value === "number" ? value / scaleOf(column) : null;

const SummaryType = builder.objectRef<Summary>("Summary").implement({
  description: "Over the activities that have this number. With none, sum is 0 and the rest are null.",
  fields: (t) => ({
    sum: t.float({
      description: "The total.",
      resolve: ({ figures, column }) => scaled(figures[`${column}Sum`], column) ?? 0,
    }),
    avg: t.float({
      nullable: true,
      description: "The mean.",
      resolve: ({ figures, column }) => {
        const count = figures[`${column}Count`];
        return count ? scaled((figures[`${column}Sum`] ?? 0) / count, column) : null;
      },
    }),
    min: t.float({
      nullable: true,
      description: "The smallest.",
      resolve: ({ figures, column }) => scaled(figures[`${column}Min`], column),
    }),
    max: t.float({
      nullable: true,
      description: "The largest.",
      resolve: ({ figures, column }) => scaled(figures[`${column}Max`], column),
    }),
    percentile: t.float({
      nullable: true,
      description: "Within 1% of the nearest-rank value: the only answer that is not exact.",
      args: { p: t.arg.float({ required: true, description: "From 0 to 100: 50 is the median." }) },
      resolve: ({ figures, column }, { p }) => scaled(percentileOf(figures, column, checkPercent(p)), column),
    }),
  }),
});

export const StatsType = builder.objectRef<Stats>("Stats").implement({
  description: "Totals of a set of activities. Only those asked for are computed.",
  fields: (t) => {
    const count = (name: "count" | `${"error" | "sensitive" | "blocked" | "violation"}Count`, description: string) =>
      t.field({ type: "Long", description, resolve: ({ figures }) => figures[name] ?? 0 });
    const summary = (name: NumberField, description: string) =>
      t.field({ type: SummaryType, description, resolve: ({ figures }) => ({ figures, column: NUMBER_FIELDS[name] }) });
    const seen = (name: "firstSeen" | "lastSeen", description: string) =>
      t.field({ type: "DateTime", nullable: true, description, resolve: ({ figures }) => figures[name] });
    return {
      count: count("count", "The number of activities."),
      errorCount: count("errorCount", "Activities that the database answered with an error."),
      sensitiveCount: count("sensitiveCount", "Activities that touched sensitive data."),
      blockedCount: count("blockedCount", "Activities that the sidecar stopped."),
      violationCount: count("violationCount", "Entries of policyViolations: one activity can have several."),
      distinct: t.field({
        type: "Long",
        description: "How many different values, exactly. Null is not a value.",
        args: { of: t.arg({ type: DimensionEnum, required: true, description: "Whose values to count." }) },
        resolve: ({ figures }, { of }, { reader }) => figures[`distinct:${checkCountable(reader.rules, of)}`] ?? 0,
      }),
      records: summary("records", "Records returned or changed."),
      bytes: summary("bytes", "Bytes returned."),
      executionTimeMs: summary("executionTimeMs", "How long statements ran, in milliseconds."),
      firstSeen: seen("firstSeen", "The time of the first activity."),
      lastSeen: seen("lastSeen", "The time of the last activity."),
      value: t.float({
        nullable: true,
        description: "Any metric, such as a rate, or a ratio to an earlier period.",
        args: { of: t.arg({ type: MetricInputType, required: true, description: "The metric." }) },
        resolve: ({ set, timeZone, metricValues }, { of }, { reader, loaders }) => {
          const metric = readMetric(of, reader.rules, timeZone);
          if (metricValues?.has(keyOf(metric))) return metricValues.get(keyOf(metric));
          return loaders.ask(["metric", metric], set, (reader, sets) => readMetricValues(reader, sets, metric));
        },
      }),
    };
  },
});
