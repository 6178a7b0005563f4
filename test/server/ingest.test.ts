import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import splunk from "splunk-logging";
import { describe, expect, test } from "vitest";
import { createToken } from "../../src/store/access/tokens.ts";
import { readRejects } from "../../src/store/writing/rejects.ts";
import { activities, activity, bearer, lines, PATIENCE, serveNew } from "./serve.ts";

const GZIP = { "content-encoding": "gzip" };

describe("/ingest", () => {
  test("replies with the four counts, and keeps a broken record among the rejects", async () => {
    const { post, count, store, metrics } = await serveNew([activity(0)]);
    const token = bearer(await createToken(store, { name: "shipper", scopes: ["ingest", "read"] }));
    const body = `${lines(activities(2))}{"activityId": "cut\nsidecar started\n${lines([activity(2)])}`;
    expect(await (await post("/ingest", body, token)).json()).toEqual({
      imported: 2,
      duplicates: 1,
      skipped: 1,
      rejected: 1,
    });
    expect(await count(token)).toBe(3);
    const rejects = [];
    for await (const reject of readRejects(store)) rejects.push(reject);
    expect(rejects).toMatchObject([{ source: "http:shipper", line: 3, text: '{"activityId": "cut' }]);
    expect(await metrics()).toContain('auditgraph_ingested_records_total{outcome="imported"} 2');
  });

  test("takes what Fluent Bit, Vector and curl send", async () => {
    const { post } = await serveNew();
    const bodies: [string | Buffer, object][] = [
      [gzipSync(lines([{ date: 1.5, ...activity(1) }])), { ...GZIP, "content-type": "application/x-ndjson" }],
      [JSON.stringify([{ date: 1.5, log: JSON.stringify(activity(2)) }]), {}],
      [gzipSync(lines([{ message: JSON.stringify(activity(3)), source_type: "file" }])), GZIP],
      [gzipSync(lines([activity(4)])), { "content-type": "application/x-www-form-urlencoded" }],
    ];
    for (const [body, headers] of bodies)
      expect((await (await post("/ingest", body, headers)).json()).imported).toBe(1);
    for (const headers of [{ "content-encoding": "br" }, { "content-type": "application/msgpack" }]) {
      expect((await post("/ingest", "x", headers)).status).toBe(415);
    }
  });

  test("limits a body by its size after decompression, and stores none of one that is past it", async () => {
    const body = lines(activities(3000));
    const { post, count } = await serveNew([], { maxIngestBytes: body.length });
    for (const past of [`${body} `, gzipSync(`${body} `)]) {
      const response = await post("/ingest", past);
      expect([response.status, await response.text()]).toEqual([413, expect.stringContaining("--max-ingest-bytes")]);
    }
    expect(await count()).toBe(0);
    for (const inside of [body, gzipSync(body)]) expect((await post("/ingest", inside)).status).toBe(200);
    expect(await count()).toBe(3000);
  });

  test("stores no record of a body whose checksum is wrong", async () => {
    const { post } = await serveNew();
    const body = gzipSync(lines(activities(3)), { level: 0 });
    body[body.indexOf("activityId") + 14] ^= 1;
    expect(await (await post("/ingest", body, GZIP)).json()).toMatchObject({ imported: 0, rejected: 1 });
  });

  test("asks senders to wait while its buffer is full, and stores nothing of a cut upload", async () => {
    const [held, body] = [lines(activities(5, 10)), lines([activity(1)])];
    const { post, begin, count, inFlight } = await serveNew([], { ingestBufferBytes: held.length + body.length });
    const slow = begin("POST", "/ingest").request;
    slow.write(held);
    await expect.poll(async () => (await post("/ingest", `${body} `)).status, PATIENCE).toBe(429);
    expect((await post("/ingest", body)).status).toBe(200);
    const busy = await post("/services/collector", `${body} `);
    expect([busy.status, busy.headers.get("retry-after"), (await busy.json()).code]).toEqual([503, "2", 9]);

    slow.destroy();
    await inFlight("ingest", 0);
    expect((await post("/ingest", body.repeat(20))).status).toBe(200);
    expect(await count()).toBe(1);
  });

  test("small requests that arrive together share transactions, and each gets its own counts", async () => {
    const { post, store } = await serveNew();
    const replies = await Promise.all(
      activities(100).map(async (record) => (await post("/ingest", lines([record]))).json()),
    );
    expect(replies).toEqual(Array(100).fill({ imported: 1, duplicates: 0, skipped: 0, rejected: 0 }));
    if (process.env.CITUS_URL) return; // A distributed table has no xmin.
    const { rows } = await store.pool.query(
      "SELECT count(DISTINCT xmin::text)::int AS commits FROM auditgraph.activity_rows",
    );
    expect(rows[0].commits).toBeLessThan(100);
  });
});

describe("the event collector", () => {
  test("takes batches from Splunk's own client", async () => {
    const { url, store, count } = await serveNew();
    const token = await createToken(store, { name: "sidecar", scopes: ["ingest", "read"] });
    const flushWith = (secret: string) => {
      const client = new splunk.Logger({ token: secret, url, maxBatchCount: 0 });
      client.error = () => {};
      for (const message of activities(3)) client.send({ message, metadata: { index: "main" } });
      return promisify((done) => client.flush((error, _response, body) => done(error, body)))();
    };
    expect(await flushWith("wrong")).toMatchObject({ text: "Invalid token", code: 4 });
    expect(await flushWith(token)).toEqual({ text: "Success", code: 0 });
    expect(await count(bearer(token))).toBe(3);
  });

  test("takes what Docker's splunk logging driver sends", async () => {
    const { send, store, count } = await serveNew();
    const token = { authorization: `Splunk ${await createToken(store, { name: "d", scopes: ["ingest", "read"] })}` };
    expect((await send("OPTIONS", "/services/collector/event/1.0")).status).toBe(200);
    expect((await send("GET", "/services/collector/health")).status).toBe(200);

    const inline = (line) => ({ event: { line, source: "stdout", tag: "0123456789ab" }, time: "1.5", host: "a" });
    const long = JSON.stringify({ ...activity(4), note: "x".repeat(20_000) });
    const events = [
      inline(JSON.stringify(activity(1))),
      inline(activity(2)),
      { event: `0123456789ab ${JSON.stringify(activity(3))}`, time: "1.5", host: "a" },
      ...[long.slice(0, 16_384), long.slice(16_384)].map(inline),
    ];
    const body = events.map((event) => JSON.stringify(event)).join("");
    expect((await send("POST", "/services/collector/event/1.0", token, body)).status).toBe(200);
    expect(await count(token)).toBe(4);
  });

  test("answers on every path, in the protocol's codes", async () => {
    const { send, store, count } = await serveNew();
    const token = { authorization: `Splunk ${await createToken(store, { name: "s", scopes: ["ingest", "read"] })}` };
    const answer = async (path: string, body: string, headers: object = token) => {
      const reply = await send("POST", `/services/collector${path}`, headers, body);
      return [reply.status, JSON.parse(reply.body).code];
    };
    const event = (n: number) => JSON.stringify({ time: 1, event: activity(n) });

    expect(await answer("", event(1) + event(2))).toEqual([200, 0]);
    expect(await answer("/event", JSON.stringify({ event: JSON.stringify(activity(3)) }))).toEqual([200, 0]);
    expect(await answer("/event/1.0", `${event(4)}{"event":{"activityId":"no time"}}`)).toEqual([200, 0]);
    expect(await answer("/raw?channel=1", lines([activity(5)]))).toEqual([200, 0]);
    expect(await answer("/raw", "sidecar started")).toEqual([200, 0]);
    expect(await answer("", event(6), {})).toEqual([401, 2]);
    expect(await answer("", event(6), { authorization: "Splunk wrong" })).toEqual([403, 4]);
    expect(await answer("", "")).toEqual([400, 5]);
    expect(await answer("", "sidecar started")).toEqual([400, 6]);
    expect(await count(token)).toBe(5);
    expect(JSON.parse((await send("GET", "/services/collector/health")).body)).toEqual({
      text: "HEC is healthy",
      code: 17,
    });
  });
});
