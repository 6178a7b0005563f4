import { request as httpRequest, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { pino } from "pino";
import { expect, onTestFinished } from "vitest";
import { startServer } from "../../src/server/server.ts";
import type { Settings } from "../../src/server/settings.ts";
import type { Store } from "../../src/store/store.ts";
import { openTestStore } from "../support/store.ts";

export const PATIENCE = { timeout: 60_000, interval: 25 };

export function activity(n: number, fields: object = {}) {
  return {
    activityId: `a${n}`,
    activityTime: new Date(Date.UTC(2024, 0, 1) + n * 1000).toISOString(),
    activityTypes: ["query"],
    identity: { repoUser: `user${n % 3}` },
    repo: { id: `r${n % 2}`, name: n % 2 === 0 ? "billing" : "crm" },
    request: { statement: `SELECT secret FROM vault WHERE id = ${n}`, statementType: "SELECT" },
    ...fields,
  };
}

export const activities = (count: number, from = 0) => Array.from({ length: count }, (_, n) => activity(from + n));
export const lines = (records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join("");
export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** A server on a database of its own, both gone when the test ends. */
export async function serveNew(records: object[] = [], settings: Partial<Settings> = {}) {
  const database = await openTestStore(records);
  onTestFinished(() => database.close());
  return { ...(await serve(database.store, settings)), database, store: database.store };
}

/** A server that closes when the test ends, and ways to call it. */
export async function serve(store: Store, settings: Partial<Settings> = {}) {
  const log: Record<string, unknown>[] = [];
  const logger = pino({ level: "debug" }, { write: (line) => log.push(JSON.parse(line)) });
  const { url, close } = await startServer({ store, host: "127.0.0.1", port: 0, settings, logger });
  onTestFinished(close);

  const post = (path: string, body: string | Buffer, headers = {}, signal?: AbortSignal) =>
    fetch(url + path, { method: "POST", body, signal, headers: { "content-type": "application/json", ...headers } });

  async function ask(query: string | object, headers = {}) {
    const response = await post("/graphql", JSON.stringify(typeof query === "string" ? { query } : query), headers);
    const body = await response.json();
    const [error] = body.errors ?? [];
    return {
      ...body,
      status: response.status,
      headers: response.headers,
      code: error?.extensions.code,
      message: error?.message,
    };
  }

  /** A request through node:http, which unlike fetch sends any header, and can be left unfinished. */
  function begin(method: string, path: string, headers = {}) {
    const request = httpRequest(url, { method, path, headers, agent: false });
    onTestFinished(() => void request.destroy());
    const response = new Promise<IncomingMessage>((resolve) => request.on("response", resolve).on("error", () => {}));
    const reply = async () => {
      const message = await response;
      return { status: message.statusCode, headers: message.headers, body: await text(message) };
    };
    return { request, response, reply };
  }

  function send(method: string, path: string, headers = {}, body = "") {
    const { request, reply } = begin(method, path, headers);
    request.end(body);
    return reply();
  }

  /** Resolves once the subscription is open. It reads nothing until `events` is called. */
  async function subscribe(selection = "activityId", headers = {}) {
    const { request, response } = begin("POST", "/graphql", {
      "content-type": "application/json",
      accept: "text/event-stream",
      ...headers,
    });
    request.end(JSON.stringify({ query: `subscription { activityAdded { ${selection} } }` }));
    const message = await response;
    let received = "";
    const events = () => {
      if (message.listenerCount("data") === 0) message.setEncoding("utf8").on("data", (chunk) => (received += chunk));
      return [...received.matchAll(/^data: (.+)\n/gm)].map((match) => JSON.parse(match[1]));
    };
    const lastError = async () => {
      await expect.poll(() => events() && message.readableEnded, PATIENCE).toBe(true);
      return events().at(-1).errors[0];
    };
    return { status: message.statusCode, events, lastError, leave: () => request.destroy() };
  }

  const count = async (headers = {}) => (await ask("{ stats { count } }", headers)).data.stats.count;
  const metrics = async () => (await fetch(`${url}/metrics`)).text();
  const inFlight = (kind: string, number: number) =>
    expect.poll(metrics, PATIENCE).toContain(`auditgraph_in_flight{kind="${kind}"} ${number}\n`);

  return { url, close, log, post, ask, begin, send, subscribe, count, metrics, inFlight };
}

/** Makes every statement on the activities wait, until `unlock`. */
export async function lockActivities(store: Store) {
  const client = await store.pool.connect();
  await client.query("BEGIN; LOCK auditgraph.activity_rows");
  let isLocked = true;
  async function unlock() {
    if (!isLocked) return;
    isLocked = false;
    await client.query("ROLLBACK");
    client.release();
  }
  onTestFinished(unlock);
  return unlock;
}
