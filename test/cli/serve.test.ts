import { once } from "node:events";
import { existsSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { copyEmptyStore } from "../support/data-folder.ts";
import { eventually } from "./support/process.ts";
import { countOf, record, untilStored } from "./support/records.ts";
import { Sandbox } from "./support/sandbox.ts";

function post(url: string, query: string, headers = {}) {
  const init = { method: "POST", headers: { "content-type": "application/json", ...headers } };
  return fetch(`${url}/graphql`, { ...init, body: JSON.stringify({ query }) });
}

async function statsAt(url: string) {
  const { data, errors } = await (await post(url, "{ stats { count firstSeen lastSeen } }")).json();
  expect(errors).toBeUndefined();
  return data.stats;
}

describe("serve", () => {
  test("imports its paths first, sees another importer's records, and stops the embedded server last", async () => {
    const box = await Sandbox.withoutStore();
    const server = box.start("serve", box.write("a.log", [record("a")]));
    const url = await server.address();
    expect(await statsAt(url)).toMatchObject({ count: 1 });

    await box.output("import", box.write("b.log", [record("b")]));
    expect(await statsAt(url)).toMatchObject({ count: 2 });

    expect(await server.stop()).toMatchObject({ status: 0, stdout: `Dashboard  ${url}/\nGraphiQL   ${url}/graphql\n` });
    expect(existsSync(join(box.dataDir, "postgres/postmaster.pid"))).toBe(false);
  });

  test("finishes a request in flight on SIGTERM", async () => {
    const box = await Sandbox.create();
    const server = box.start("serve");
    const sending = request(`${await server.address()}/ingest`, {
      method: "POST",
      headers: { expect: "100-continue" },
    });
    await once(sending, "continue");
    const stopped = server.stop();
    await server.says(/stopping/);

    const [response] = await once(sending.end(record("late")), "response");
    expect(JSON.parse(await text(response))).toMatchObject({ imported: 1 });
    expect(await stopped).toMatchObject({ status: 0 });
    expect(await countOf(await box.open())).toBe(1);
  });

  test.for(["SIGINT", "SIGKILL"] as const)(
    "outlives PostgreSQL's %s; a subscription goes on or ends with an error",
    async (signal) => {
      const box = await Sandbox.embedded();
      const url = await box.start("serve").address();
      const ingest = async (id: string) =>
        expect((await fetch(`${url}/ingest`, { method: "POST", body: record(id) })).status).toBe(200);
      let events = "";
      let isOver = false;
      const subscription = await post(url, "subscription { activityAdded { activityId } }", {
        accept: "text/event-stream",
      });
      void (async () => {
        for await (const chunk of subscription.body ?? []) events += Buffer.from(chunk);
        isOver = true;
      })().catch(() => {});
      let sent = 0;
      await eventually(async () => {
        await ingest(`before-${sent++}`);
        expect(events).toContain("before-");
      });

      box.signalPostgres(signal);
      await eventually(async () => expect(await box.run("status")).toMatchObject({ status: 0 }));
      await eventually(() => ingest("after"));
      await eventually(async () => expect(await statsAt(url)).toMatchObject({ count: sent + 1 }));
      await eventually(() => expect(events).toContain(isOver ? '"errors"' : '"after"'));
    },
  );

  test("deletes what is older than --retain", async () => {
    const box = await Sandbox.create();
    const daysAgo = (days: number) => record(`${days}`, { activityTime: new Date(Date.now() - days * 86_400_000) });
    await box.start("serve", "--retain", "400d", box.write("a.log", [daysAgo(401), daysAgo(399)])).address();
    await untilStored(await box.open(), 1);
    expect(JSON.parse(await box.output("export")).activityId).toBe("399");
  });

  test("takes settings from flags and the environment, the flag first", async () => {
    const box = await Sandbox.create();
    Object.assign(box.env, { AUDITGRAPH_MAX_DEPTH: "2", AUDITGRAPH_MAX_ALIASES: "50" });
    Object.assign(box.env, { AUDITGRAPH_RETAIN: "", AUDITGRAPH_LOG_LEVEL: "" });
    const url = await box.start("serve", "--max-aliases", "1").address();
    expect(await (await post(url, "{ stats { records { sum } } }")).text()).toContain("the limit is 2 (--max-depth)");
    expect(await (await post(url, "{ stats { a: count b: count } }")).text()).toContain(
      "the limit is 1 (--max-aliases)",
    );
  });

  test("says what to do when its port is taken, and does not serve a mistyped path", async () => {
    const box = await Sandbox.create();
    const { port } = new URL(await box.start("serve").address());
    expect(await box.run("serve", "--port", port)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("another with --port"),
    });
    expect(await box.run("serve", "typo")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Cannot read typo"),
    });
  });

  test("lets a token in until it is revoked", async () => {
    const box = await Sandbox.create();
    const token = await box.output("token", "create", "reader");
    const url = await box.start("serve").address();
    const statusWith = async (headers = {}) => (await post(url, "{ stats { count } }", headers)).status;
    const headers = { authorization: `Bearer ${token.trim()}` };
    expect([await statusWith(), await statusWith(headers)]).toEqual([401, 200]);
    await box.output("token", "revoke", "reader");
    await eventually(async () => expect(await statusWith(headers)).toBe(401));
  });
});

test("demo serves fresh logs that end today, which neither pile up nor touch real data", async () => {
  const box = await Sandbox.loaded([record("real")]);
  await copyEmptyStore(join(box.dataDir, "demo"));
  await box.output(
    "import",
    "--data-dir",
    join(box.dataDir, "demo"),
    box.write("stale.log", [record("from an earlier run")]),
  );

  const stats = await statsAt(await box.start("demo").address());
  const daysAgo = (time: string) => Math.round((Date.now() - Date.parse(time)) / 86_400_000);
  expect([stats.count, daysAgo(stats.firstSeen), daysAgo(stats.lastSeen)]).toEqual([50_000, 30, 0]);
  const onLastDay = ["--from", stats.lastSeen, "--severity", "high", "--format", "json"];
  const findings = await box.json("findings", "--data-dir", join(box.dataDir, "demo"), ...onLastDay);
  const planted = ["192.0.2.200", "svc_invoices_0", "user0001@example.test"];
  expect(findings.map(({ subject }) => subject)).toEqual(expect.arrayContaining(planted));
  expect(await countOf(await box.open())).toBe(1);
  expect(existsSync(join(box.dataDir, "postgres"))).toBe(false);
});
