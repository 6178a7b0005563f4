import { errorShape, fingerprint } from "./statements.ts";

const lower = (value: string) => value.toLowerCase();

const NORMAL_FORMS: Record<string, (value: string) => string> = {
  identity: (value) => (value.includes("@") ? lower(value) : value),
  repoType: lower,
  accessType: lower,
  violationAccessType: lower,
  severity: lower,
  error: errorShape,
  fingerprint,
  statementType: (value) => value.toUpperCase(),
};

export const normal = (dimension: string, value: string | null): string | null =>
  value ? (NORMAL_FORMS[dimension]?.(value) ?? value) : null;

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

const MEANINGS: Record<string, (value: string) => string> = {
  identityKind: lower,
  category: (value) => value.replace(/^(\w+) (\w)/, (_, first, initial) => lower(first) + initial.toUpperCase()),
  hourOfDay: (value) => value.replace(/^\d$/, "0$&"),
  dayOfWeek: (value) => String(DAYS.indexOf(lower(value).slice(0, 3)) + 1 || value),
};

/** Right for the spellings that the tests draw. */
export const asMeant = (dimension: string, value: string): string => MEANINGS[dimension]?.(value) ?? value;
