import type { FieldMap, InterfaceFieldBuilder } from "@pothos/core";
import { type BreakdownOptions, readBreakdowns } from "../../query/answers/breakdown.ts";
import { type HavingInput, type MetricInput, readHaving, readMetric } from "../../query/answers/metric.ts";
import { readStats } from "../../query/answers/stats.ts";
import { readTimeseries } from "../../query/answers/timeseries.ts";
import { type ActivitySet, type Axis, axisOf, EVERYTHING, shifted } from "../../query/filter/activity-set.ts";
import { readActivityPages } from "../../query/records/activity-pages.ts";
import { readViolationPages } from "../../query/records/violation-pages.ts";
import { checkTimeZone } from "../../query/time/calendar.ts";
import { checkDimension, type DimensionName } from "../../query/vocabulary/dimensions.ts";
import type { Figure, Figures } from "../../query/vocabulary/measures.ts";
import { builder, type Context, type SchemaTypes } from "../builder.ts";
import { figuresOfSlices, figuresOfStats } from "../execution/look-ahead.ts";
import { ActivityOrderEnum, DimensionEnum, DirectionEnum, MeasureEnum } from "../inputs/enums.ts";
import { FilterInput, filtered } from "../inputs/filter.ts";
import { HavingInputType, MetricInputType } from "../inputs/metric.ts";
import { connection } from "./connection.ts";
import { ActivityConnection, ActivitySetType, type HasSet, SliceType, ViolationConnection } from "./refs.ts";
import { StatsType } from "./stats.ts";

export function loadStats({ loaders }: Context, set: ActivitySet, figures: Figure[]): Promise<Figures> {
  return loaders.ask(["stats", figures], set, (reader, sets) => readStats(reader, sets, figures));
}

function axesOf(by: DimensionName[], timeZone: string, { reader }: Context): Axis[] {
  for (const dimension of by) checkDimension(reader.rules, dimension);
  return [...new Set(by)].map((dimension) => axisOf(dimension, timeZone));
}

interface MetricArguments {
  rankBy?: MetricInput | null;
  having?: HavingInput[] | null;
}

function metricOptions(
  { rankBy, having }: MetricArguments,
  timeZone: string,
  { reader }: Context,
): Pick<BreakdownOptions, "rankBy" | "having"> {
  return {
    rankBy: rankBy ? readMetric(rankBy, reader.rules, timeZone) : undefined,
    having: having?.map((condition) => readHaving(condition, reader.rules, timeZone)),
  };
}

/** The five fields of every set. On the root they are nullable, and are about everything stored. */
function setFields(t: InterfaceFieldBuilder<SchemaTypes, HasSet>, isRoot: boolean): FieldMap {
  const nullable = isRoot as false;
  const setOf = (parent: HasSet): ActivitySet => (isRoot ? EVERYTHING : parent.set);
  const filter = () => t.arg({ type: FilterInput, description: "Narrows the set of activities." });
  const timeZone = (use: string) =>
    t.arg.string({ defaultValue: "UTC", description: `An IANA zone, such as "Europe/Paris", ${use}.` });
  const direction = () => t.arg({ type: DirectionEnum, defaultValue: "DESC", description: "Which way to sort." });
  const rankBy = () => t.arg({ type: MetricInputType, description: "Takes the place of `orderBy`. Nulls come last." });
  const others = (row: string) =>
    t.arg.boolean({
      defaultValue: false,
      description: `Adds a last ${row}, named "(others)", of the set's activities that are in no group listed.`,
    });

  return {
    stats: t.field({
      type: StatsType,
      nullable,
      description: "Totals.",
      args: {
        filter: filter(),
        shift: t.arg({
          type: "Interval",
          description: "Moves the set's time range this far back, to compare periods. Needs both its ends.",
        }),
        timeZone: timeZone("by whose calendar to shift"),
      },
      resolve: async (parent, args, context, info) => {
        const timeZone = checkTimeZone(args.timeZone ?? "UTC");
        if (!isRoot && parent.figures && !args.filter && !args.shift)
          return { set: parent.set, figures: parent.figures, metricValues: parent.metricValues, timeZone };
        const unshifted = filtered(setOf(parent), args.filter, context);
        const set = args.shift ? shifted(unshifted, args.shift, timeZone) : unshifted;
        return { set, timeZone, figures: await loadStats(context, set, figuresOfStats(info, context.reader.rules)) };
      },
    }),

    breakdown: t.field({
      type: [SliceType],
      nullable,
      description: "One row per combination of values. Ties are ordered by key.",
      args: {
        filter: filter(),
        by: t.arg({ type: [DimensionEnum], required: true, description: "What to group by." }),
        having: t.arg({ type: [HavingInputType], description: "Keeps the groups that meet all of these." }),
        orderBy: t.arg({ type: MeasureEnum, defaultValue: "COUNT", description: "What to rank groups by." }),
        direction: direction(),
        limit: t.arg.int({
          description: "Left out: every group, or an error past 10,000. Never a silently short list.",
        }),
        offset: t.arg.int({ defaultValue: 0, description: "How many groups to skip." }),
        timeZone: timeZone("for HOUR_OF_DAY, DAY_OF_WEEK and a metric's shift"),
        rankBy: rankBy(),
        others: others("row"),
      },
      resolve: (parent, args, context, info) => {
        const zone = checkTimeZone(args.timeZone ?? "UTC");
        const options = {
          by: axesOf(args.by, zone, context),
          figures: figuresOfSlices(info, context.reader.rules),
          orderBy: args.orderBy ?? "COUNT",
          direction: args.direction ?? "DESC",
          limit: args.limit ?? null,
          others: args.others ?? false,
          ...metricOptions(args, zone, context),
          offset: args.offset ?? 0,
        };
        const set = filtered(setOf(parent), args.filter, context);
        return context.loaders.ask(["breakdown", options], set, (reader, sets) =>
          readBreakdowns(reader, sets, options),
        );
      },
    }),

    timeseries: t.field({
      type: [SliceType],
      nullable,
      description: "One row per time bucket and series, oldest first, empty buckets included.",
      args: {
        filter: filter(),
        interval: t.arg({
          type: "Interval",
          description: "Left out: a round length that gives at most about 200 buckets.",
        }),
        timeZone: timeZone("in which buckets are aligned"),
        by: t.arg({ type: [DimensionEnum], description: "One series for each combination of these." }),
        limit: t.arg.int({
          description: "With `by`: how many series, the largest by `orderBy` over the whole range. Left out: all.",
        }),
        orderBy: t.arg({ type: MeasureEnum, defaultValue: "COUNT", description: "What to rank series by." }),
        rankBy: rankBy(),
        others: others("series"),
        having: t.arg({
          type: [HavingInputType],
          description: "Keeps the buckets that meet all of these, in each series by itself.",
        }),
      },
      resolve: (parent, args, context, info) => {
        const zone = checkTimeZone(args.timeZone ?? "UTC");
        const options = {
          interval: args.interval ?? null,
          timeZone: zone,
          by: axesOf(args.by ?? [], zone, context),
          figures: figuresOfSlices(info, context.reader.rules),
          orderBy: args.orderBy ?? "COUNT",
          limit: args.limit ?? null,
          others: args.others ?? false,
          ...metricOptions(args, zone, context),
        };
        const set = filtered(setOf(parent), args.filter, context);
        return context.loaders.ask(["timeseries", options], set, (reader, sets) =>
          readTimeseries(reader, sets, options),
        );
      },
    }),

    activities: t.field({
      type: ActivityConnection,
      nullable,
      description: "The records themselves, newest first unless told otherwise.",
      args: {
        filter: filter(),
        orderBy: t.arg({
          type: ActivityOrderEnum,
          defaultValue: "time",
          description: "What to sort by. Ties go by time.",
        }),
        direction: direction(),
        ...t.arg.connectionArgs(),
      },
      resolve: (parent, { filter, orderBy, direction, ...page }, context) => {
        const set = filtered(setOf(parent), filter, context);
        const order = { number: orderBy === "time" ? null : (orderBy ?? null), direction: direction ?? "DESC" };
        return connection(
          () =>
            context.loaders.ask(["activities", order, page], set, (reader, sets) =>
              readActivityPages(reader, sets, order, page),
            ),
          async () => (await loadStats(context, set, ["count"])).count ?? 0,
        );
      },
    }),

    violations: t.field({
      type: ViolationConnection,
      nullable,
      description: "Entries of policyViolations, newest first.",
      args: { filter: filter(), ...t.arg.connectionArgs() },
      resolve: (parent, { filter, ...page }, context) => {
        const set = filtered(setOf(parent), filter, context);
        return connection(
          () =>
            context.loaders.ask(["violations", page], set, (reader, sets) => readViolationPages(reader, sets, page)),
          async () => (await loadStats(context, set, ["violationCount"])).violationCount ?? 0,
        );
      },
    }),
  };
}

builder.interfaceType(ActivitySetType, {
  description: "Anything that stands for a set of activities answers the same five questions about that set.",
  fields: (t) => setFields(t, false),
});

builder.queryFields((t) => setFields(t as unknown as InterfaceFieldBuilder<SchemaTypes, HasSet>, true));
