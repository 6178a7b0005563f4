import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createSqlLogin } from "../../src/store/access/sql-login.ts";
import { prune } from "../../src/store/upkeep/prune.ts";
import { readPage } from "../cli/support/documents.ts";
import { eventually } from "../cli/support/process.ts";
import { expectExactly, sampleLogs, untilStored } from "../cli/support/records.ts";
import { asLines, Sandbox } from "../cli/support/sandbox.ts";
import { exported } from "../store/exported.ts";
import { execute } from "../support/database.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { isCitusInstalled } from "./support/node.ts";
import { OwnCluster } from "./support/own-cluster.ts";
import { answersOf, LOGS } from "./support/questions.ts";

const lines = sampleLogs(3000);
const COUNT = "{ stats { count } }";
const END_OF_TIME = 2n ** 62n;
const documented = (statement: RegExp) => statement.exec(readPage("docs/scaling.md"))[0];

describe.runIf(process.env.CITUS_URL && isCitusInstalled())("on nodes of its own", { timeout: 600_000 }, () => {
  const cluster = new OwnCluster();
  let api: TestStore;

  beforeAll(async () => {
    await cluster.start();
    api = await openTestStore([], { url: cluster.url, workers: [], drop: async () => {} });
  }, 600_000);
  afterAll(async () => {
    await api?.close();
    await cluster.remove();
  });

  /** Stops each batch once its rows have reached the workers, until the function given back is called. */
  async function holdBatches(): Promise<() => void> {
    const client = await api.store.pool.connect();
    await client.query("BEGIN; LOCK TABLE auditgraph.period_counts IN SHARE MODE");
    return () => client.release(true);
  }

  function untilWaiting(event: string) {
    const waiting = () => execute(cluster.url, "SELECT FROM pg_stat_activity WHERE wait_event = $1", [event]);
    return eventually(async () => expect(await waiting()).not.toEqual([]));
  }

  async function waitForStandby(name: string): Promise<void> {
    await execute(cluster.url, `ALTER SYSTEM SET synchronous_standby_names = '${name}'`);
    await execute(cluster.url, "SELECT pg_reload_conf()");
    await sleep(1000); // the checkpointer has to take it up too
  }

  test("a worker's crash fails an import and questions clearly, and the import can run again", async () => {
    const box = await Sandbox.embedded();
    box.env.DATABASE_URL = cluster.url;
    const worker = cluster.nodes[2];
    const importer = box.start("import", "-");
    importer.child.stdin.write(asLines(lines.slice(0, 1000)));
    await untilStored(api.store, 1000);

    const release = await holdBatches();
    importer.child.stdin.end(asLines(lines.slice(1000)));
    await untilWaiting("relation");
    await worker.crash();
    release();
    expect(await importer.ended).toMatchObject({ status: 1, stderr: expect.stringContaining(`:${worker.port}`) });

    for (const source of [COUNT, "{ activities { nodes { time } } }"]) {
      const { data, errors } = await api.execute(source, {}, { useRollups: false });
      expect(Object.values(data ?? {}).filter(Boolean)).toEqual([]);
      expect(errors[0].extensions.code, errors[0].message).toBe("UNAVAILABLE");
    }
    expect(await box.run("export")).toMatchObject({ status: 1, stdout: "" });

    await worker.start();
    expect(await api.query(COUNT)).toEqual({ stats: { count: 1000 } });
    const counts = await box.json("import", "--json", box.write("all.log", lines));
    expect(counts).toMatchObject({ imported: 2000, duplicates: 1000 });
    await expectExactly(api.store, lines);
  });

  test("after a worker's crash in the middle of a commit, questions and prune wait for all of the batch", async () => {
    await prune(api.store, END_OF_TIME);
    const worker = cluster.nodes[2];
    const release = await holdBatches();
    const loading = api.load(lines);
    await untilWaiting("relation");
    // Waiting for a standby that never comes stops the coordinator between its own commit and the workers'.
    await waitForStandby("absent");
    release();
    await untilWaiting("SyncRep");
    await worker.crash();
    await waitForStandby("");
    expect(await loading).toMatchObject({ imported: lines.length });

    await worker.start();
    const { data, errors } = await api.execute(COUNT);
    expect([data?.stats, errors?.[0].extensions.code]).toEqual([null, "UNAVAILABLE"]);
    await expect(exported(api.store)).rejects.toMatchObject({ code: "UNAVAILABLE" });

    const [asking, pruning] = [api.query(COUNT), prune(api.store, 0n)];
    await Promise.race([asking, pruning, sleep(1000)]);
    await eventually(async () => {
      await execute(cluster.url, "SELECT recover_prepared_transactions()");
      expect(await execute(worker.url, "SELECT FROM pg_prepared_xacts")).toEqual([]);
    });
    expect(await asking).toEqual({ stats: { count: lines.length } });
    expect(await pruning).toBe(0);
    await api.refresh();
    await expectExactly(api.store, lines);
  });

  test("answers are the same after a worker is added and shards move to it", async () => {
    await prune(api.store, END_OF_TIME);
    await api.load(LOGS);
    await api.refresh();
    const before = { answers: await answersOf(api), records: await exported(api.store) };

    const { password } = await createSqlLogin(api.store, "metabase");
    await execute(cluster.url, documented(/INSERT INTO pg_dist_authinfo.*?;/s).replace("PASSWORD", password));
    const login = Object.assign(new URL(cluster.url), { username: "metabase", password }).href;

    await cluster.addWorker();
    await execute(cluster.url, documented(/SELECT rebalance_table_shards.*/));
    const moved = await execute(
      cluster.url,
      "SELECT FROM citus_shards WHERE table_name = 'auditgraph.activity_rows'::regclass AND nodeport = $1",
      [cluster.nodes[3].port],
    );
    expect(moved).not.toEqual([]);
    expect({ answers: await answersOf(api), records: await exported(api.store) }).toEqual(before);

    const nextMonth = LOGS.slice(0, 100).map((line) => line.replaceAll("2025-03-", "2025-04-"));
    expect(await api.load([...LOGS, ...nextMonth])).toMatchObject({ imported: 100, duplicates: LOGS.length });
    await api.refresh();
    expect(await api.query(COUNT)).toEqual({ stats: { count: LOGS.length + 100 } });
    expect(await execute(login, "SELECT * FROM activities")).toHaveLength(LOGS.length + 100);
  });
});
