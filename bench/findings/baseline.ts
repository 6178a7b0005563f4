// The usual way to raise alarms, to compare with: fixed thresholds, and three standard deviations above the mean.
import type { IdentityDay, Profile } from "../../src/detect/profile/profile.ts";
import { sum } from "../../src/detect/statistics.ts";
import type { Alarm } from "./score.ts";

const LIMITS = { rows: 100_000, refusals: 10, failedLogins: 10 };
const LEAST_DAYS = 7;

const MEASURES: ((day: IdentityDay) => number)[] = [
  ({ reads }) => reads.rows,
  ({ hours }) => sum(hours),
  ({ datasets }) => datasets.length,
];

function isOutlier(value: number, past: number[]): boolean {
  const mean = sum(past) / past.length;
  const deviation = Math.sqrt(sum(past.map((other) => (other - mean) ** 2)) / (past.length - 1));
  return past.length >= LEAST_DAYS && value > mean + 3 * deviation;
}

/** The fixed limits on rows and changes spare an identity that passed them before, as a list of exceptions would. */
function breaksLimit(today: IdentityDay, past: IdentityDay[]): boolean {
  const isFirst = (test: (day: IdentityDay) => boolean): boolean => test(today) && !past.some(test);
  return (
    today.refusals >= LIMITS.refusals ||
    isFirst(({ reads }) => reads.rows >= LIMITS.rows) ||
    isFirst(({ changes }) => changes.some(({ statementType }) => statementType !== "DELETE"))
  );
}

/** `profiles` are in the order of their days. */
export function baselineAlarms(profiles: Profile[]): Alarm[] {
  const pasts = new Map<string, IdentityDay[]>();
  return profiles.flatMap(({ day, identities, failedLogins }) => {
    const subjects = new Set<string>();
    for (const today of identities) {
      const past = pasts.get(today.name) ?? [];
      if (breaksLimit(today, past) || MEASURES.some((of) => isOutlier(of(today), past.map(of))))
        subjects.add(today.name);
      pasts.set(today.name, [...past, today]);
    }
    for (const { host } of failedLogins) {
      const count = sum(failedLogins.map((other) => (other.host === host ? other.count : 0)));
      if (host && count >= LIMITS.failedLogins) subjects.add(host);
    }
    return [...subjects].map((subject) => ({ day, subject, summary: subject }));
  });
}
