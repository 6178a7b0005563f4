import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { acquireEmbeddedServer } from "../../src/store/embedded/index.ts";
import { openStore } from "../../src/store/store.ts";
import { copyEmptyStore } from "../support/data-folder.ts";
import { activities, activity, lines, lockActivities, PATIENCE, serve, serveNew } from "./serve.ts";

test("closing lets a query and a batch in flight finish, and ends subscriptions with an error", async () => {
  const { ask, begin, subscribe, inFlight, close, url, store, database } = await serveNew([activity(0)]);
  const subscription = await subscribe();
  const unlock = await lockActivities(store);
  const asking = ask('{ activity(activityId: "a0") { activityId } }');
  const sending = begin("POST", "/ingest");
  sending.request.write(lines([activity(1)]));
  await inFlight("read", 1);
  await inFlight("ingest", 1);

  const closing = close();
  expect((await subscription.lastError()).extensions.code).toBe("UNAVAILABLE");
  await expect(fetch(`${url}/healthz`)).rejects.toThrow();
  sending.request.end(lines([activity(2)]));
  await unlock();
  expect((await asking).data).toEqual({ activity: { activityId: "a0" } });
  expect(JSON.parse((await sending.reply()).body).imported).toBe(2);
  await closing;
  expect(await database.query("{ stats { count } }")).toEqual({ stats: { count: 3 } });
});

test("outlives a restart of PostgreSQL, asking clients to try again meanwhile", async () => {
  const dataDir = await mkdtemp(join(tmpdir(), "auditgraph-restart-"));
  await copyEmptyStore(dataDir);
  let postgres = await acquireEmbeddedServer(dataDir);
  const { user, host, port, database } = postgres.connection;
  const store = await openStore({
    databaseUrl: `postgresql://${user}@${encodeURIComponent(host)}:${port}/${database}`,
  });
  onTestFinished(async () => {
    await store.close();
    await postgres.release();
    await rm(dataDir, { recursive: true, force: true });
  });
  const { send, post, count, subscribe } = await serve(store);
  expect((await post("/ingest", lines(activities(2)))).status).toBe(200);
  const subscription = await subscribe();

  await postgres.release();
  const query = `?query=${encodeURIComponent("{ stats { count } }")}`;
  for (const path of [`/graphql${query}`, `/csv${query}`, "/readyz", "/services/collector/health"]) {
    expect(await send("GET", path), path).toMatchObject({ status: 503, headers: { "retry-after": "2" } });
  }
  for (const path of ["/ingest", "/services/collector"]) {
    expect(await send("POST", path, {}, lines(activities(3))), path).toMatchObject({
      status: 503,
      headers: { "retry-after": "2" },
    });
  }
  for (const path of ["/healthz", "/metrics"]) expect((await send("GET", path)).status).toBe(200);
  expect((await subscription.lastError()).extensions.code).toBe("UNAVAILABLE");

  postgres = await acquireEmbeddedServer(dataDir);
  expect((await send("GET", "/readyz")).status).toBe(200);
  const again = await subscribe();
  expect((await (await post("/ingest", lines(activities(3)))).json()).imported).toBe(1);
  expect(await count()).toBe(3);
  await expect.poll(again.events, PATIENCE).toEqual([{ data: { activityAdded: { activityId: "a2" } } }]);
});

test("counts requests by route, whatever their URL", async () => {
  const { send, ask, metrics } = await serveNew();
  await ask("{ __typename }");
  for (const path of ["/no/such/page", "/../package.json", "/%", "//"]) await send("GET", path);
  expect(await send("GET", "/ingest")).toMatchObject({ status: 405, headers: { allow: "POST" } });
  await expect.poll(metrics, PATIENCE).toContain('auditgraph_requests_total{route="ingest",status="405"} 1');
  const text = await metrics();
  expect(text).toContain('auditgraph_requests_total{route="graphql",status="200"} 1');
  expect(text).toContain("process_resident_memory_bytes");
  expect(text).not.toMatch(/no\/such|status="500"/);
});

test("serves nothing outside the dashboard's folder, and all under a policy without inline scripts", async () => {
  const { send } = await serveNew();
  for (const path of ["/../../package.json", "/%2e%2e/%2e%2e/package.json", "/..%2f..%2fpackage.json"]) {
    expect((await send("GET", path)).status).toBe(404);
  }
  const policy = (await send("GET", "/")).headers["content-security-policy"];
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toContain("unsafe");
});
