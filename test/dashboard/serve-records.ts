import { pino } from "pino";
import { updateFindings } from "../../src/detect/judge.ts";
import { startServer } from "../../src/server/server.ts";
import type { Store } from "../../src/store/store.ts";
import { openTestStore } from "../support/store.ts";

/** A server on loopback over a fresh store. `prepare` runs before it starts. */
export async function serveRecords(records: Iterable<string | object>, prepare?: (store: Store) => Promise<void>) {
  const { store, load, query, close } = await openTestStore(records);
  // Otherwise the server would find them while a test looks at the page.
  await updateFindings(store);
  await prepare?.(store);
  const server = await startServer({ store, host: "127.0.0.1", port: 0, logger: pino({ level: "silent" }) });
  return { url: server.url, store, load, query, close: () => server.close().then(close) };
}
