import { isDeepStrictEqual } from "node:util";
import { type SQL, sql } from "drizzle-orm";
import { allOf, column, commas, groupByFirst, unionAll } from "../../store/db/sql.ts";
import type { DictionaryName } from "../../store/tables/dictionary-declarations.ts";
import type { RollupKey } from "../../store/tables/rollup-declarations.ts";
import { TOTALS, type TotalName } from "../../store/tables/totals.ts";
import { type ActivitySet, type Axis, commonFilter, spanOf } from "../filter/activity-set.ts";
import { compile } from "../filter/compile.ts";
import { and, type Condition } from "../filter/condition.ts";
import { conjunctsOf, NEVER, type Need, type Predicate, spansToRead } from "../filter/predicate.ts";
import type { Reader } from "../run/reader.ts";
import { clockOver, clockValue } from "../time/clock.ts";
import { DIMENSIONS, type DimensionName } from "../vocabulary/dimensions.ts";
import { type Figure, type Figures, figureColumn } from "../vocabulary/measures.ts";
import { activeSpans } from "./active-spans.ts";
import { isNamedLast, joinedValue, valueOfId } from "./joins.ts";
import { type Pass, passesFor } from "./passes.ts";
import { hullOf, readPeriods } from "./periods.ts";
import { type Plan, plan, planSubtraction } from "./planner.ts";
import { type Scan, scanSql, sourcesOf, typeOfTotal } from "./scan.ts";
import { indexSets } from "./set-index.ts";

/** `set` is a position among the sets asked about. `key0`, `key1`… are the values of `by`, with '' for none. */
export type AggregateRow = Figures & { set: number } & Record<`key${number}`, string>;

export interface Aggregate {
  /** Gives an AggregateRow for each group that has activities. */
  sql: SQL;
  sources: string[];
}

export const keyColumn = (index: number): SQL => sql.raw(`key${index}`);

function typeOf(figure: Figure): SQL {
  if (figure in TOTALS) return typeOfTotal(figure as TotalName);
  return sql.raw(figure.startsWith("histogram") ? "float8[]" : "float8");
}

/** Each pass fills its own figures and leaves the others null, so that max() puts a group's row together. */
function mergePasses(passes: Pass[], scanOf: (pass: Pass) => SQL, groupNames: SQL[]): SQL {
  const figures = passes.flatMap((pass) => [...pass.figures.keys()]);
  const selects = passes.map((pass) => {
    const values = figures.map(
      (figure) => sql`${pass.figures.get(figure) ?? sql`null::${typeOf(figure)}`} as ${figureColumn(figure)}`,
    );
    return sql`select ${commas([...(pass.groups ?? groupNames), ...values])} from ${pass.rows(scanOf(pass))} ${groupByFirst(groupNames.length)}`;
  });
  if (selects.length === 1) return sql`${selects[0]}`;
  const merged = figures.map((figure) => sql`max(${figureColumn(figure)}) as ${figureColumn(figure)}`);
  return sql`select ${commas([...groupNames, ...merged])} from (${unionAll(selects)}) as passes ${groupByFirst(groupNames.length)}`;
}

/** A scan for each pass. Passes that have the same plan share one, which has the keys and totals of them all. */
function shareScans(passes: Pass[], planOf: (pass: Pass) => Plan): Map<Pass, Scan> {
  const scans = new Map<Pass, Scan>();
  for (const pass of passes) {
    const chosen = planOf(pass);
    const shared = [...scans.values()].find((other) => isDeepStrictEqual(other.plan, chosen));
    const scan = shared ?? { plan: chosen, keys: new Set(), totals: new Set() };
    for (const key of pass.keys) scan.keys.add(key);
    for (const total of pass.totals) scan.totals.add(total);
    scans.set(pass, scan);
  }
  return scans;
}

/** Most activities have no value in these, and their dictionaries are small enough to look through first. */
const OFTEN_EMPTY_LISTS: DimensionName[] = ["label", "tag", "userGroup", "database"];

/** An activity that has no value in a list falls in no group of it, so it can be left out before grouping. */
function canHaveGroup(by: Axis[]): Condition[] {
  return by
    .filter(({ dimension }) => OFTEN_EMPTY_LISTS.includes(dimension))
    .map(({ dimension }) => ({ kind: "entry", tests: [{ dimension }] }));
}

const idOf = ({ dimension }: Axis): RollupKey => `${DIMENSIONS[dimension].source as DictionaryName}Id`;

/** Replaces the keys that are still ids by their values. */
function withNames(groups: SQL, by: Axis[], passes: Pass[]): SQL {
  const keys = by.map(({ dimension }, index) =>
    isNamedLast(dimension) ? sql`${valueOfId(dimension, keyColumn(index))} as ${keyColumn(index)}` : keyColumn(index),
  );
  const figures = passes.flatMap((pass) => [...pass.figures.keys()]).map(figureColumn);
  return sql`select ${commas([sql`"set"`, ...keys, ...figures])} from (${groups}) as by_ids`;
}

/**
 * The SQL for figures of sets of one shape, by some axes. It aggregates on ids first and joins names
 * last. Stats, breakdowns, time series and entities all use it.
 */
export async function aggregate(
  reader: Reader,
  sets: ActivitySet[],
  by: Axis[],
  figures: Figure[],
): Promise<Aggregate & { scansRecords: boolean }> {
  const periods = await reader.once(readPeriods);
  const hull = hullOf(sets.map(spanOf), periods);
  const { entryTests, condition } = commonFilter(sets);
  const [predicate = NEVER] = await compile(reader, [and(condition, ...canHaveGroup(by))], hull);

  const pins = sets.length > 1 ? (sets[0]?.pins ?? []) : [];
  const axes = [...pins, ...by];
  const isClock = ({ dimension }: Axis): boolean => DIMENSIONS[dimension].source === "clock";
  const zones = [...new Set(axes.filter(isClock).map(({ timeZone }) => timeZone))];
  const clocks = zones.map((zone) => clockOver(hull, zone));
  const clockColumn = (index: number): SQL => sql.raw(`clock${index}`);
  const axisValue = (axis: Axis): SQL =>
    isClock(axis) ? clockValue(axis.dimension, clockColumn(zones.indexOf(axis.timeZone))) : joinedValue(axis.dimension);

  const index = indexSets(sets, pins.map(axisValue));
  const groupNames = [sql`"set"`, ...by.map((_, position) => keyColumn(position))];
  const byIds = by.filter(({ dimension }) => isNamedLast(dimension));
  const groupValue = (axis: Axis): SQL => (byIds.includes(axis) ? sql`f.${column(idOf(axis))}` : axisValue(axis));
  const groups = [index.position, ...by.map(groupValue)].map(
    (value, position) => sql`${value} as ${groupNames[position]}`,
  );
  const timeNeeds: Need[] = [...index.cuts.map((cut) => ({ cut })), ...clocks.map((clock) => ({ clock }))];
  if (!reader.options.useRollups) timeNeeds.push("records");
  // Only the spans are read. Testing them again would make the server expect too few rows.
  const conjuncts = conjunctsOf(predicate).filter(({ isOnlySpans }) => !isOnlySpans);
  const mostlyPassed = conjuncts.find(({ rareFailures }) => rareFailures);
  const others = conjuncts.filter((conjunct) => conjunct !== mostlyPassed);
  const wanted = spansToRead(predicate, sets.map(spanOf));
  const spans = await activeSpans(reader, predicate, wanted, predicate.needs.includes("records"));

  const planOf = ({ keys, totals }: Pass): Plan => {
    const needs = [...timeNeeds, ...others.flatMap(({ needs }) => needs), ...keys.map((key) => ({ key }))];
    if (!mostlyPassed?.rareFailures) return plan(spans, needs, totals, periods);
    // Only a count can be had by subtraction: a sum would lose digits to the large values that are taken away.
    const isCount = totals.every((total) => total === "count");
    const subtraction = isCount && planSubtraction(spans, needs, mostlyPassed.rareFailures.number, periods);
    return subtraction || plan(spans, ["records"], totals, periods);
  };
  const grouping = {
    groups,
    dimensions: [...pins, ...by.filter((axis) => !byIds.includes(axis))].map(({ dimension }) => dimension),
    ids: byIds.map(idOf),
    entryTests,
    toSets: index.join,
  };
  const passes = passesFor(figures, grouping, (a, b) => isDeepStrictEqual(planOf(a), planOf(b)));

  const scanOfPass = shareScans(passes, planOf);
  const scans = [...new Set(scanOfPass.values())];
  const nameOf = (scan: Scan | undefined): SQL => sql.raw(`scan${scans.indexOf(scan as Scan)}`);
  const timeKeys = { ...index.timeKeys };
  for (const [position, clock] of clocks.entries()) timeKeys[`clock${position}`] = clock.hourOfWeek;
  // Only activities with violations can fall in a group of them, and an index sets those apart.
  const isByViolation = axes.some(({ dimension }) => DIMENSIONS[dimension].source === "violation");
  const whereOf = (parts: Predicate[]): SQL =>
    allOf([...parts.map((part) => part.sql), ...(isByViolation ? [sql`a.violation_id <> 0`] : [])]);
  const failures = mostlyPassed?.rareFailures?.sql;
  const filter = { where: whereOf(conjuncts), subtraction: failures && { others: whereOf(others), failures } };
  const definitions = scans.map((scan) => sql`${nameOf(scan)} as materialized (${scanSql(scan, timeKeys, filter)})`);
  const merged = sql`with ${commas(definitions)} ${mergePasses(passes, (pass) => nameOf(scanOfPass.get(pass)), groupNames)}`;
  return {
    sql: withNames(merged, by, passes),
    sources: [...new Set(scans.flatMap((scan) => sourcesOf(scan.plan)))],
    scansRecords: scans.some(({ plan }) => plan.summarized.length === 0 || plan.subtracted),
  };
}
