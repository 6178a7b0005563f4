import { getTableName } from "drizzle-orm";
import { expect, onTestFinished, test } from "vitest";
import { parseInstant } from "../../src/query/time/instant.ts";
import { dictionaryTables } from "../../src/store/tables/dictionaries.ts";
import { listPartitions } from "../../src/store/tables/partitions.ts";
import { countBefore, prune } from "../../src/store/upkeep/prune.ts";
import { countRejectsBefore, readRejects } from "../../src/store/writing/rejects.ts";
import { Writer } from "../../src/store/writing/writer.ts";
import { eventually } from "../cli/support/process.ts";
import { FULL_RECORD } from "../graphql/support/full-record.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { exported } from "./exported.ts";

const CUT = parseInstant("2025-03-10T12:30:00Z", 0n);

/** A record that shares no dictionary entry with one of another name. */
function recordOf(name: string, activityTime: string) {
  return JSON.stringify({
    ...FULL_RECORD,
    activityId: `${name} at ${activityTime}`,
    activityTime,
    identity: { endUser: name },
    repo: { name },
    client: { connectionId: name, host: name, applicationName: name },
    cyralContext: { user: name },
    sidecar: { autoScalingGroupInstance: name },
    request: {
      statement: `CALL ${name}(1)`,
      statementType: name,
      database: name,
      fieldsAccessed: [{ field: name, label: name }],
    },
    response: { isError: true, message: name },
    policyViolations: [{ policyName: name }],
  });
}

const old = [
  recordOf("gone", "2025-01-01T00:00:00Z"),
  recordOf("both", "2025-01-02T00:00:00Z"),
  recordOf("edge", "2025-03-10T12:29:59.999999999Z"),
];
const kept = [recordOf("kept", "2025-03-10T12:30:00Z"), recordOf("both", "2025-03-11T00:00:00Z")];

async function open(records: string[]): Promise<TestStore> {
  const api = await openTestStore(records);
  onTestFinished(api.close);
  await api.refresh();
  return api;
}

async function entriesOf({ store }: TestStore) {
  const entries = {};
  for (const table of Object.values(dictionaryTables)) {
    const { rows } = await store.pool.query(
      `SELECT to_jsonb(e) - 'id' AS entry FROM auditgraph.${getTableName(table)} e ORDER BY digest, e.entry`,
    );
    entries[getTableName(table)] = rows;
  }
  return entries;
}

/** Holds a lock until the function given back is called. */
async function hold({ store }: TestStore, statement: string): Promise<() => void> {
  const client = await store.pool.connect();
  await client.query(`BEGIN; ${statement}`);
  return () => client.release(true);
}

function untilWaitingFor({ store }: TestStore, table: string) {
  return eventually(async () => {
    const { rowCount } = await store.pool.query(
      `SELECT FROM pg_locks JOIN pg_database ON oid = database
       WHERE NOT granted AND relation = $1::regclass AND datname = current_database()`,
      [table],
    );
    expect(rowCount).toBeGreaterThan(0);
  });
}

test("leaves the dictionaries and partitions of a store that never held the pruned records", async () => {
  const [api, neverHeld] = [await open([...old, ...kept]), await open(kept)];
  const [before, expected] = [await entriesOf(api), await entriesOf(neverHeld)];
  for (const name in expected) expect(before[name].length, name).toBeGreaterThan(expected[name].length);

  expect([await countBefore(api.store, CUT), await prune(api.store, CUT)]).toEqual([3, 3]);
  expect(await entriesOf(api)).toEqual(expected);
  expect(await listPartitions(api.store.pool)).toEqual(await listPartitions(neverHeld.store.pool));
  expect(await exported(api.store)).toEqual(kept);
});

test("deletes rejects by the time that they show, else by when they were rejected", async () => {
  const [early, late] = [old[0].slice(0, 150), kept[0].slice(0, 150)];
  const timeless = '{"activityId":"a","request":{"statement":"SELECT \'2020-01-01T00:00:00Z';
  const api = await open([]);
  const broken = [early, JSON.stringify({ log: early }), late, timeless];
  await new Writer(api.store).write(
    "test",
    broken.map((text, index) => ({ kind: "rejected", line: index + 1, cause: "cut", text })),
  );
  const texts = async () => {
    const found = [];
    for await (const { text } of readRejects(api.store)) found.push(text);
    return found;
  };
  // Version 0.1.0 stored no time.
  await api.store.pool.query("UPDATE auditgraph.rejects SET time = NULL WHERE line IN (2, 3)");

  expect(await countRejectsBefore(api.store, CUT)).toBe(2);
  await prune(api.store, CUT);
  expect(await texts()).toEqual([late, timeless]);
  await prune(api.store, parseInstant("2200-01-01", 0n));
  expect(await texts()).toEqual([]);
});

test("a writer that remembers pruned entries stores them again", async () => {
  const api = await open([...old, ...kept]);
  await prune(api.store, CUT);
  const later = [recordOf("takes_a_freed_id", "2025-03-12T00:00:00Z"), recordOf("edge", "2025-03-13T00:00:00Z")];
  for (const line of [...later, old[0]]) await api.load([line]);
  expect(await exported(api.store)).toEqual([old[0], ...kept, ...later]);
});

test("keeps the entries that an import starts to use after they were found unused", async () => {
  const api = await open([...old, ...kept]);
  // The search stops at the last dictionary. A writer that knows its entries reads none.
  const last = `auditgraph.${getTableName(Object.values(dictionaryTables).at(-1))}`;
  const release = await hold(api, `LOCK TABLE ${last}`);
  const pruning = prune(api.store, CUT);
  await untilWaitingFor(api, last);
  const revived = recordOf("gone", "2025-03-11T00:00:01Z");
  await api.load([revived]);
  release();

  expect(await pruning).toBe(3);
  expect(await exported(api.store)).toEqual([...kept, revived]);
  expect(await entriesOf(api)).toEqual(await entriesOf(await open([...kept, revived])));
});

test("loses nothing of an import that goes on through many prunes", async () => {
  const api = await open([]);
  const wanted: string[] = [];
  let prunes = 0;
  const importing = (async () => {
    for (let round = 0; prunes < 4; round++) {
      const time = new Date(Date.UTC(2025, 2, 11, 0, round)).toISOString();
      wanted.push(recordOf(`name${round}`, time));
      await api.load([recordOf(`name${round + 1}`, "2025-03-01T00:00:00Z"), wanted[round]]);
    }
  })();
  for (; prunes < 4; prunes++) await prune(api.store, CUT);
  await importing;
  await prune(api.store, CUT);

  expect(await exported(api.store)).toEqual(wanted);
  expect(await api.query("{ stats { count } }")).toEqual({ stats: { count: wanted.length } });
});

test("outwaits a reader of a partition that it drops", async () => {
  const api = await open([...old, ...kept]);
  const release = await hold(api, "SELECT count(*) FROM auditgraph_views.activities");
  const pruning = prune(api.store, CUT);
  await untilWaitingFor(api, "auditgraph.activity_rows");
  // This waits behind the prune, until that steps back to try again.
  expect(await api.query("{ activities { nodes { time } } }")).toHaveProperty("activities.nodes.length", 5);
  release();
  expect(await pruning).toBe(3);
});
