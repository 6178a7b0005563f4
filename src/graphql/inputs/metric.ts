import type { HavingInput, MetricInput } from "../../query/answers/metric.ts";
import { builder } from "../builder.ts";
import { DimensionEnum, MeasureEnum, QuantityEnum } from "./enums.ts";
import { FilterInput, NumberFilterInput } from "./filter.ts";

const PercentileInputType = builder.inputType("Percentile", {
  description: "A percentile of one of an activity's numbers, within 1% of the nearest-rank value.",
  fields: (t) => ({
    of: t.field({ type: QuantityEnum, required: true, description: "Which number." }),
    p: t.float({ required: true, description: "From 0 to 100: 50 is the median." }),
  }),
});

export const MetricInputType = builder.inputRef<MetricInput, false>("Metric");

builder.inputType(MetricInputType, {
  description: `One number about a set of activities, to show, rank or filter by. Give exactly one of \`measure\`,
\`distinct\` and \`percentile\`. In a breakdown it is worked out for each group.`,
  fields: (t) =>
    ({
      measure: t.field({ type: MeasureEnum, description: "A count, a sum or another of the named numbers." }),
      distinct: t.field({ type: DimensionEnum, description: "How many different values this has." }),
      percentile: t.field({
        type: PercentileInputType,
        description: "A percentile of records, bytes or execution time.",
      }),
      filter: t.field({
        type: FilterInput,
        description: "Counts only these activities, as the `filter` of `stats` does.",
      }),
      shift: t.field({
        type: "Interval",
        description: "Over the set's time range moved this far back, as the `shift` of `stats` does.",
      }),
      per: t.field({
        type: MetricInputType,
        description: "Divides by this, which has its own `filter` and `shift`. Null where that is zero or null.",
      }),
    }) as never,
});

export const HavingInputType = builder.inputRef<HavingInput, false>("Having");

builder.inputType(HavingInputType, {
  description: `A condition on a group or a bucket. Give \`measure\` or \`metric\`.
Times are compared as epoch milliseconds, execution times as milliseconds.`,
  fields: (t) =>
    ({
      measure: t.field({ type: MeasureEnum, description: "The number to test." }),
      metric: t.field({ type: MetricInputType, description: "The number to test, where no measure gives it." }),
      is: t.field({ type: NumberFilterInput, required: true, description: "What it must be." }),
    }) as never,
});
