import { afterAll, beforeAll } from "vitest";
import { openTestStore, type TestStore } from "../../support/store.ts";

/** A store that holds these records, rolled up, for the tests of the enclosing suite. */
export function useApi(records: (string | object)[]) {
  const api = {} as TestStore;
  beforeAll(async () => {
    Object.assign(api, await openTestStore(records));
    await api.refresh();
  });
  afterAll(() => api.close());
  return api;
}

let serial = 0;

/** A record with an id of its own. */
export const record = (activityTime: string, fields: object = {}) => ({
  activityId: `record-${++serial}`,
  activityTime,
  ...fields,
});

/** Slices as "name: count", in their order. */
export const counts = (slices) => slices.map(({ name, stats }) => `${name}: ${stats.count}`);
