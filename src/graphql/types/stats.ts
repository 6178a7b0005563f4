import { badInput } from "../../model/errors.ts";
import { checkDimension, DIMENSIONS } from "../../query/vocabulary/dimensions.ts";
import {
  type Figures,
  NUMBER_FIELDS,
  type NumberColumn,
  type NumberField,
  percentileOf,
  scaleOf,
} from "../../query/vocabulary/measures.ts";
import { builder } from "../builder.ts";
import { DimensionEnum } from "../inputs/enums.ts";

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
      resolve: ({ figures, column }, { p }) => {
        if (!(p >= 0 && p <= 100)) throw badInput("p", p, "from 0 to 100");
        return scaled(percentileOf(figures, column, p), column);
      },
    }),
  }),
});

export const StatsType = builder.objectRef<Figures>("Stats").implement({
  description: "Totals of a set of activities. Only those asked for are computed.",
  fields: (t) => {
    const count = (name: "count" | `${"error" | "sensitive" | "blocked" | "violation"}Count`, description: string) =>
      t.field({ type: "Long", description, resolve: (figures) => figures[name] ?? 0 });
    const summary = (name: NumberField, description: string) =>
      t.field({ type: SummaryType, description, resolve: (figures) => ({ figures, column: NUMBER_FIELDS[name] }) });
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
        resolve: (figures, { of }, { reader }) => {
          checkDimension(reader.rules, of);
          if (DIMENSIONS[of].source !== "clock") return figures[`distinct:${of}`] ?? 0;
          throw badInput(
            "of",
            of === "hourOfDay" ? "HOUR_OF_DAY" : "DAY_OF_WEEK",
            "a dimension that does not depend on a time zone",
          );
        },
      }),
      records: summary("records", "Records returned or changed."),
      bytes: summary("bytes", "Bytes returned."),
      executionTimeMs: summary("executionTimeMs", "How long statements ran, in milliseconds."),
      firstSeen: t.expose("firstSeen", {
        type: "DateTime",
        nullable: true,
        description: "The time of the first activity.",
      }),
      lastSeen: t.expose("lastSeen", {
        type: "DateTime",
        nullable: true,
        description: "The time of the last activity.",
      }),
    };
  },
});
