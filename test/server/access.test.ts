import { pino } from "pino";
import { describe, expect, test } from "vitest";
import { isLoopback } from "../../src/server/access/loopback.ts";
import { startServer } from "../../src/server/server.ts";
import { createToken, listTokens, revokeToken } from "../../src/store/access/tokens.ts";
import { activities, activity, bearer, lines, PATIENCE, serve, serveNew } from "./serve.ts";

const COUNT = `?query=${encodeURIComponent("{ stats { count } }")}`;
const DATA_ROUTES = [
  ["GET", `/graphql${COUNT}`],
  ["GET", `/csv${COUNT}`],
  ["POST", "/ingest"],
  ["POST", "/services/collector"],
];

describe("with no token", () => {
  test("refuses to listen beyond loopback, and says how to make a token", async () => {
    const { store } = await serveNew();
    for (const host of ["0.0.0.0", "::", ""]) {
      const starting = startServer({ store, host, port: 0, logger: pino({ enabled: false }) });
      await expect(starting).rejects.toThrow(/auditgraph token create.*AUDITGRAPH_TOKEN/);
    }
  });

  test("knows loopback by its spelling", () => {
    const hosts = ["localhost", "LOCALHOST", "127.0.0.1", "127.8.9.1", "::1", "[::1]"];
    const others = ["", "0.0.0.0", "::", "10.0.0.1", "localhost.example.com", "127.0.0.1.example.com"];
    expect([...hosts, ...others].filter(isLoopback)).toEqual(hosts);
  });

  test("refuses another Host, and pages of other sites", async () => {
    const { send, count, url } = await serveNew();
    const foreign = [
      { host: "other.example" },
      { host: "other.example", origin: "http://other.example", "sec-fetch-site": "same-origin" },
      { origin: "https://other.example" },
      { origin: "http://127.0.0.1:1" },
      { origin: "null" },
      { "sec-fetch-site": "cross-site", "sec-fetch-dest": "script" },
    ];
    for (const headers of foreign) {
      for (const [method, path] of DATA_ROUTES) {
        const reply = await send(method, path, headers, method === "POST" ? lines([activity(1)]) : "");
        expect([reply.status, reply.headers["access-control-allow-origin"]], path).toEqual([403, undefined]);
      }
    }
    expect(await count()).toBe(0);
    for (const headers of [
      { origin: url },
      { host: "localhost:4000" },
      { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" },
    ]) {
      expect((await send("GET", `/csv${COUNT}`, headers)).status).toBe(200);
    }
  });

  test("lets listed origins in", async () => {
    const origin = "https://tools.example";
    const { send } = await serveNew([], { corsOrigins: [origin] });
    const preflight = { "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
    expect(await send("OPTIONS", "/graphql", { origin, ...preflight })).toMatchObject({
      status: 204,
      headers: { "access-control-allow-origin": origin, "access-control-allow-headers": "authorization" },
    });
    expect((await send("GET", `/graphql${COUNT}`, { origin })).headers["access-control-allow-origin"]).toBe(origin);
    expect((await send("OPTIONS", "/graphql", { origin: `${origin}.net`, ...preflight })).status).toBe(403);
  });
});

describe("once a token exists", () => {
  test("every data route needs one, also after the last is revoked; pages and health do not", async () => {
    const { send, ask, store } = await serveNew();
    await createToken(store, { name: "only", scopes: ["read"] });
    await revokeToken(store, "only");
    await expect.poll(async () => (await ask("{ __typename }")).code, PATIENCE).toBe("UNAUTHENTICATED");
    for (const [method, path] of DATA_ROUTES) expect((await send(method, path)).status, path).toBe(401);
    for (const path of ["/graphql", "/healthz", "/readyz", "/metrics", "/services/collector/health"]) {
      expect((await send("GET", path, { accept: "text/html" })).status, path).toBe(200);
    }
    expect((await send("GET", `/csv${COUNT}`)).headers["www-authenticate"]).toMatch(/^Basic/);
    expect((await (await serve(store)).ask("{ __typename }")).status).toBe(401);
  });

  test("takes it as Bearer, Basic or Splunk, at once, under any Host", async () => {
    const { send, ask, store } = await serveNew();
    await ask("{ __typename }");
    const token = await createToken(store, { name: "reader", scopes: ["read"] });
    for (const authorization of [
      `Bearer ${token}`,
      `bearer ${token}`,
      `Splunk ${token}`,
      `Basic ${btoa(`me:${token}`)}`,
    ]) {
      expect((await send("GET", `/graphql${COUNT}`, { authorization, host: "logs.example" })).status).toBe(200);
    }
    for (const authorization of [`Bearer ${token}x`, "Bearer", token, `Basic ${btoa(`${token}:`)}`]) {
      expect((await ask("{ __typename }", { authorization })).status).toBe(401);
    }
  });

  test("refuses one that has expired or was revoked", async () => {
    const { ask, store } = await serveNew();
    const expired = await createToken(store, { name: "old", scopes: ["read"], expiresAt: new Date(Date.now() - 1) });
    expect(await ask("{ __typename }", bearer(expired))).toMatchObject({
      status: 401,
      message: expect.stringMatching(/expired/),
    });
    const token = await createToken(store, { name: "new", scopes: ["read"], expiresAt: new Date(Date.now() + 1e7) });
    expect((await ask("{ __typename }", bearer(token))).status).toBe(200);
    await revokeToken(store, "new");
    await expect.poll(async () => (await ask("{ __typename }", bearer(token))).message, PATIENCE).toMatch(/revoked/);
  });

  test("holds each to its scopes and its filter", async () => {
    const { ask, send, count, store } = await serveNew(activities(5));
    const shipper = bearer(await createToken(store, { name: "shipper", scopes: ["ingest"] }));
    const team = bearer(await createToken(store, { name: "team", scopes: ["read"], filter: { repo: { eq: "crm" } } }));
    const statuses = (token: object) =>
      Promise.all(
        DATA_ROUTES.map(
          async ([method, path]) => (await send(method, path, token, method === "POST" ? "{}" : "")).status,
        ),
      );
    expect(await statuses(shipper)).toEqual([403, 403, 200, 200]);
    expect(await statuses(team)).toEqual([200, 200, 403, 403]);

    expect(await count(team)).toBe(2);
    expect((await send("GET", `/csv${COUNT}`, team)).body).toBe("stats.count\n2\n");
    const raw = "{ activities(first: 1) { nodes { raw } } }";
    expect(await ask(raw, team)).toMatchObject({
      status: 200,
      code: "FORBIDDEN",
      data: { activities: { nodes: [{ raw: null }] } },
    });
    expect((await send("GET", `/csv?query=${encodeURIComponent(raw)}`, team)).status).toBe(403);
  });
});

describe("tokens", () => {
  test("are stored hashed, with one live token for a name", async () => {
    const { store } = await serveNew();
    const attempts = await Promise.allSettled(
      [1, 2, 3].map(() => createToken(store, { name: "ci", scopes: ["read"] })),
    );
    const made = attempts.flatMap((attempt) => (attempt.status === "fulfilled" ? [attempt.value] : []));
    expect(made).toHaveLength(1);
    const { rows } = await store.pool.query(
      "SELECT t::text || encode(digest, 'escape') AS text FROM auditgraph.tokens t",
    );
    expect(rows[0].text).not.toContain(made[0]);

    await revokeToken(store, "ci");
    await createToken(store, { name: "ci", scopes: ["ingest"], filter: { isError: true } });
    expect(await listTokens(store)).toMatchObject([
      { name: "ci", scopes: ["read"], filter: null, revokedAt: expect.any(Date) },
      { name: "ci", scopes: ["ingest"], filter: { isError: true }, revokedAt: null },
    ]);
    await expect(revokeToken(store, "nobody")).rejects.toThrow(/nobody/);
    await expect(createToken(store, { name: "a\nb", scopes: ["read"] })).rejects.toThrow(/name/);
    await expect(createToken(store, { name: "b", scopes: [] })).rejects.toThrow(/read, statements, ingest/);
  });

  test("one from the environment has every scope, is replaced by the next, and stays revoked", async () => {
    const [first, second] = ["first-0123456789", "second-0123456789"];
    const { ask, post, store } = await serveNew([], { token: first });
    expect((await ask("{ __typename }")).status).toBe(401);
    expect((await post("/ingest", lines([activity(1)]), bearer(first))).status).toBe(200);
    expect((await ask("{ activities { nodes { raw } } }", bearer(first))).errors).toBeUndefined();

    const next = await serve(store, { token: second });
    expect((await next.ask("{ __typename }", bearer(first))).status).toBe(401);
    expect((await next.ask("{ __typename }", bearer(second))).status).toBe(200);
    await revokeToken(store, "environment");
    expect((await (await serve(store, { token: second })).ask("{ __typename }", bearer(second))).status).toBe(401);
    await expect(serve(store, { token: "short" })).rejects.toThrow(/at least 16/);
  });
});
