import type { SignalUnit, SubjectDimension } from "../model/findings.ts";
import type { Filter } from "../query/filter/filter.ts";
import type { Range } from "./range.ts";

/** What a signal adds to its finding's severity. */
export const WEAK = 1;
export const STRONG = 2;
export const EXTREME = 4;
export type Strength = typeof WEAK | typeof STRONG | typeof EXTREME;

/** What a rule saw. It becomes a signal of the subject's finding. */
export interface Observation {
  strength: Strength;
  /** The subject's deed, such as "read 250,000 rows". */
  what: string;
  /** Such as "on a usual day, 900". */
  usual: string;
  observed: number;
  expected: number | null;
  unit: SignalUnit;
  filter: Filter & Range;
}

export interface SubjectObservation extends Observation {
  subjectDimension: SubjectDimension;
  subject: string;
}

/** Evidence lists no more names than this, so that its filter stays within the API's limit on size. */
export const MOST_NAMES_IN_FILTER = 2000;

/** Of equally strong ones, the first. */
export function strongest(observations: (Observation | null)[]): Observation | null {
  return observations.reduce((best, other) => ((other?.strength ?? 0) > (best?.strength ?? 0) ? other : best), null);
}

/** One step weaker, and nothing if it was weak. */
export function weakened(observation: Observation): Observation | null {
  if (observation.strength === WEAK) return null;
  return { ...observation, strength: observation.strength === EXTREME ? STRONG : WEAK };
}
