import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { initdbAccount } from "../../src/store/embedded/account.ts";
import { tryPort } from "../../src/store/embedded/address.ts";
import { eventually } from "../cli/support/process.ts";
import { expectExactly, sampleLogs } from "../cli/support/records.ts";
import { Sandbox } from "../cli/support/sandbox.ts";
import { activities, PATIENCE, serve } from "../server/serve.ts";
import { RECORDS } from "../store/golden/records.ts";
import { execute } from "../support/database.ts";
import { openTestStore } from "../support/store.ts";
import { isInstalled, OWNER, OwnServer } from "./support/server.ts";

// Debian keeps it off an ordinary user's PATH.
const PGBOUNCER = ["pgbouncer", "/usr/sbin/pgbouncer"].find((program) => isInstalled(program));

describe.runIf(PGBOUNCER)("behind PgBouncer in transaction mode", () => {
  let server: OwnServer;
  let pooler: ChildProcess;
  let port: number;
  const pooled = (database: string) => `postgresql://${OWNER}@127.0.0.1:${port}/${database}`;

  beforeAll(async () => {
    server = await OwnServer.create();
    port = await tryPort(0);
    await writeFile(join(server.folder, "users.txt"), `"${OWNER}" ""\n`);
    // Each transaction gets the session that has waited longest, which is reset after it.
    const settings = `[databases]\n* = host=127.0.0.1 port=${server.port}\n[pgbouncer]
listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = trust\nauth_file = users.txt
pool_mode = transaction\ndefault_pool_size = 5\nserver_round_robin = 1\nserver_reset_query_always = 1\n`;
    await writeFile(join(server.folder, "pgbouncer.ini"), settings);
    pooler = spawn(PGBOUNCER, ["pgbouncer.ini"], { ...initdbAccount, cwd: server.folder, stdio: "ignore" });
    await eventually(() => execute(pooled("postgres"), "SELECT"));
  });
  afterAll(async () => {
    pooler.kill("SIGQUIT");
    await once(pooler, "exit");
    await server.remove();
  });

  test("importers and a server share a store, and the server stops on SIGTERM", async () => {
    const box = await Sandbox.withoutStore();
    box.env.DATABASE_URL = pooled((await server.createDatabase()).name);
    const lines = sampleLogs(600);
    const serving = box.start("serve");
    const files = [box.write("a.log", lines.slice(0, 400)), box.write("b.log", lines.slice(200))];
    await Promise.all([serving.address(), ...files.map((file) => box.output("import", file))]);
    await expectExactly(await box.open(), lines);

    const { status, stderr } = await serving.stop("SIGTERM");
    expect(status).toBe(0);
    expect(stderr).not.toMatch(/"level":"(warn|error)"/);
  });

  test("a store of 0.1.0 is upgraded, and a subscriber hears of each new activity once", async () => {
    const database = await server.createDatabase();
    await execute(database.url, await readFile(new URL("../store/golden/0.1.0.sql", import.meta.url), "utf8"));
    const api = await openTestStore([], { ...database, url: pooled(database.name) });
    onTestFinished(api.close);
    expect(await api.query("{ stats { count } }")).toEqual({ stats: { count: RECORDS.length } });

    await api.store.pool.query("DELETE FROM auditgraph.tokens");
    const { events } = await (await serve(api.store)).subscribe();
    const added = activities(3);
    for (const activity of added) await api.load([activity]);
    await expect
      .poll(events, PATIENCE)
      .toEqual(added.map(({ activityId }) => ({ data: { activityAdded: { activityId } } })));
  });
});
