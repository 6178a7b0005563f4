import { FULL_RECORD } from "./full-record.ts";

/** `size` identities, repos, policies and sessions, each with two activities on days of their own. */
export function traffic(size: number) {
  return Array.from({ length: size * 2 }, (_, index) => {
    const n = index % size;
    return {
      ...FULL_RECORD,
      activityId: `activity-${index}`,
      activityTime: new Date(Date.UTC(2026, 4, 1 + index, n)).toISOString(),
      identity: { ...FULL_RECORD.identity, endUserEmail: `user${n}@example.test` },
      repo: { ...FULL_RECORD.repo, id: `repo-${n}`, name: `ledger-${n}` },
      client: { ...FULL_RECORD.client, connectionId: `connection-${n}` },
      policyViolations: [{ ...FULL_RECORD.policyViolations[0], policyId: `policy-${n}`, policyName: `rule-${n}` }],
    };
  });
}
