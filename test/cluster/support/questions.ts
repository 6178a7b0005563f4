import { TWENTY } from "../../../bench/questions/sets.ts";
import { generateLogs } from "../../../seeds/generate.ts";
import { record } from "../../cli/support/records.ts";
import type { TestStore } from "../../support/store.ts";

export const LOGS = [
  ...generateLogs({ count: 3000, days: 4, humanShare: 0.5, end: new Date("2025-03-08T00:00:00Z") }),
  // So few logs may have no access change to list.
  record("grant", { activityTime: "2025-03-06T00:00:00Z", request: { statementType: "GRANT" } }),
];

const { repo, identity } = LOGS.map((line) => JSON.parse(line)).find(
  (logged, index) => index > 1000 && logged.identity?.endUserEmail,
);

/** The range's ends are inside hours, so that both records and rollups are read. */
export const VARIABLES = {
  from: "2025-03-04T05:06:07Z",
  to: "2025-03-07T20:21:22Z",
  label: "EMAIL",
  repo: repo.name,
  identity: identity.endUserEmail,
};

export async function answersOf(api: TestStore) {
  const answers = {};
  for (const { name, source } of TWENTY) answers[name] = await api.query(source, VARIABLES);
  return answers;
}
