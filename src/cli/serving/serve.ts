import { once } from "node:events";
import { destination, pino } from "pino";
import { startServer } from "../../server/server.ts";
import { startUpkeep } from "../../store/rollups/upkeep.ts";
import type { Store } from "../../store/store.ts";
import { describeFailure } from "../failure.ts";
import { formatFields } from "../output/table.ts";
import { print } from "../output/terminal.ts";
import type { ServerOptions } from "./options.ts";
import { retain } from "./retention.ts";

export interface ServeOptions extends ServerOptions {
  logLevel: string;
  /** In milliseconds. */
  retain?: number;
}

/** Serves until the signal aborts, and then lets the requests in flight finish. */
export async function serve(store: Store, options: ServeOptions, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return;
  const stopped = once(signal, "abort");
  const { host, port } = options;
  const logger = pino({ level: options.logLevel }, destination({ fd: process.stderr.fd, sync: true }));
  const server = await startServer({ store, host, port, settings: options, logger }).catch((error) => {
    if (error.code !== "EADDRINUSE") throw error;
    throw new Error(`Port ${port} is in use on ${host}. Stop what holds it, or choose another with --port.`);
  });
  const upkeep = startUpkeep(store, (error) =>
    logger.warn({ cause: describeFailure(error) }, "could not update the rollups"),
  );
  const retention = options.retain && retain(store, options.retain, logger, signal);
  await print(
    formatFields({ Dashboard: new URL("/", server.url).href, GraphiQL: new URL("/graphql", server.url).href }),
  );

  await stopped;
  logger.info("stopping");
  await server.close();
  await Promise.all([upkeep.stop(), retention]);
}
