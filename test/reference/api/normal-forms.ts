const lower = (value: string) => value.toLowerCase();

const NORMAL_FORMS: Record<string, (value: string) => string> = {
  identity: (value) => (value.includes("@") ? lower(value) : value),
  repoType: lower,
  accessType: lower,
  violationAccessType: lower,
  severity: lower,
  statementType: (value) => value.toUpperCase(),
};

export const normal = (dimension: string, value: string | null): string | null =>
  value ? (NORMAL_FORMS[dimension]?.(value) ?? value) : null;
