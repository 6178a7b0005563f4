import type { SignalUnit } from "../../model/findings.ts";
import type { Filter } from "../../query/filter/filter.ts";
import type { JudgedDay, KnownIdentity } from "../history.ts";
import { READS } from "../profile/activity-filters.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { largest, median } from "../statistics.ts";
import { counted, named } from "../wording.ts";
import { peersOf } from "./peers.ts";

/** One way to say how much an identity read in a day. */
export interface ReadMeasure {
  of(day: IdentityDay): number;
  unit: SignalUnit;
  /** Less than this in a day is too little to call bulk. */
  least: number;
  label?: string;
  filter: Filter;
  /** Such as "read 250,000 rows labelled CCN". */
  describe(amount: number): string;
}

export const ROWS: ReadMeasure = {
  of: ({ reads }) => reads.rows,
  unit: "rows",
  least: 1000,
  filter: READS,
  describe: (rows) => `read ${counted(rows, "row")}`,
};

/** This catches a table read a row at a time, and is all there is where the logs have no row counts. */
const STATEMENTS: ReadMeasure = {
  of: ({ reads }) => reads.count,
  unit: "activities",
  least: 150,
  filter: READS,
  describe: (count) => `ran ${counted(count, "reading statement")}`,
};

const labelledRows = (label: string): ReadMeasure => ({
  of: ({ labels }) => labels.find((other) => other.label === label)?.rows ?? 0,
  unit: "rows",
  least: 500,
  label,
  filter: { ...READS, label: { eq: label } },
  describe: (rows) => `read ${counted(rows, "row")} labelled ${named(label)}`,
});

/** The rows of whichever label it read most. */
export const mostLabelledRows = ({ labels }: IdentityDay): number => largest(labels.map(({ rows }) => rows));

export const OVERALL_MEASURES = [ROWS, STATEMENTS];

/** The label with the most rows comes first. */
export const labelMeasuresOf = ({ labels }: IdentityDay): ReadMeasure[] =>
  labels.toSorted((a, b) => b.rows - a.rows).map(({ label }) => labelledRows(label));

/** How many times their own usual amount its peers have read since a day. It is 1 unless most of them read more. */
export function riseOfPeers(member: KnownIdentity, day: JudgedDay, { of }: ReadMeasure, since: number): number {
  const rises = peersOf(member, day).flatMap(({ today, past }) => {
    const recent = [...past, ...(today ? [today] : [])].filter((own) => own.day >= since);
    const usual = median(past.filter((own) => own.day < since).map(of));
    return recent.length > 0 && usual > 0 ? median(recent.map(of)) / usual : [];
  });
  return rises.length >= 2 ? Math.max(1, median(rises)) : 1;
}
