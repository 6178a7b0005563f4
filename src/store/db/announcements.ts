import { sql } from "drizzle-orm";
import pg from "pg";
import type { Span } from "../../model/time.ts";
import type { Store } from "../store.ts";
import { execute } from "./connections.ts";

const CHANNEL = "auditgraph_batches";

/** Activities that one transaction stored. */
export interface Announcement extends Span {
  batch: number;
  count: number;
}

export interface Listener {
  onBatch(announcement: Announcement): void;
  /** Announcements may have been missed. Nothing more is heard. */
  onLost(): void;
}

/** Listeners hear of it when the transaction commits. */
export async function announce(client: pg.ClientBase, { batch, count, from, to }: Announcement): Promise<void> {
  await execute(client, sql`select pg_notify(${CHANNEL}, ${[batch, count, from, to].join(" ")})`);
}

interface Line {
  client: pg.Client;
  listeners: Set<Listener>;
  ready: Promise<unknown>;
}

/** All listeners of a store share one connection, which is open while there are any. */
const lines = new WeakMap<Store, Line>();

function openLine(store: Store): Line {
  const client = new pg.Client({ ...store.connection, connectionTimeoutMillis: 10_000, keepAlive: true });
  const line = {
    client,
    listeners: new Set<Listener>(),
    ready: client.connect().then(() => client.query(`listen ${CHANNEL}`)),
  };
  client.on("notification", ({ payload = "" }) => {
    const [, batch, count, from = 0, to = 0] = /^(\d+) (\d+) (\d+) (\d+)$/.exec(payload) ?? [];
    if (!batch) return;
    const announcement = { batch: Number(batch), count: Number(count), from: BigInt(from), to: BigInt(to) };
    for (const listener of line.listeners) listener.onBatch(announcement);
  });
  client.on("error", () => {
    if (lines.get(store) === line) lines.delete(store);
    for (const listener of line.listeners) listener.onLost();
  });
  lines.set(store, line);
  return line;
}

/** Resolves, once every later batch will be heard, to the function that stops listening. */
export async function listen(store: Store, listener: Listener): Promise<() => void> {
  const line = lines.get(store) ?? openLine(store);
  const stop = (): void => {
    if (!line.listeners.delete(listener) || line.listeners.size > 0) return;
    if (lines.get(store) === line) lines.delete(store);
    void line.client.end();
  };
  line.listeners.add(listener);
  try {
    await line.ready;
  } catch (error) {
    stop();
    throw error;
  }
  return stop;
}
