import { type Actor, LEAST_HISTORY_DAYS } from "../history.ts";
import { type Observation, STRONG } from "../observation.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { sum } from "../statistics.ts";
import { counted } from "../wording.ts";

const changesOf = ({ changes }: IdentityDay): number => sum(changes.map((c) => (c.isAccessChange ? c.count : 0)));

export function privilegeChange({ today, past }: Actor): Observation | null {
  const count = changesOf(today);
  if (count === 0 || past.length < LEAST_HISTORY_DAYS || past.some(changesOf)) return null;
  return {
    strength: STRONG,
    what: `ran ${counted(count, "statement")} to change access`,
    usual: "on a usual day, none",
    observed: count,
    expected: 0,
    unit: "activities",
    filter: { ...dayRange(today.day), category: { eq: "accessChange" } },
  };
}
