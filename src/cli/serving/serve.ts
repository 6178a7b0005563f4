import { once } from "node:events";
import type { PostgresLogOptions } from "../../ingest/pgaudit/reader.ts";
import { createLogger } from "../../server/logger.ts";
import { startServer } from "../../server/server.ts";
import { postFindings } from "../../server/webhook/post-findings.ts";
import type { Store } from "../../store/store.ts";
import { formatFields } from "../output/fields.ts";
import { print } from "../output/terminal.ts";
import type { ServerOptions } from "./options.ts";
import { retain } from "./retention.ts";

export interface ServeOptions extends ServerOptions, PostgresLogOptions {
  logLevel: string;
  /** In milliseconds. */
  retain?: number;
  /** A URL that `registerWebhook` has been given. */
  webhook?: string;
  webhookSecret?: string;
}

/** Serves until the signal aborts, and then lets the requests in flight finish. */
export async function serve(store: Store, options: ServeOptions, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return;
  const stopped = once(signal, "abort");
  const { host, port } = options;
  const logger = createLogger();
  logger.level = options.logLevel;
  const server = await startServer({ store, host, port, settings: options, postgresLog: options, logger }).catch(
    (error) => {
      if (error.code !== "EADDRINUSE") throw error;
      throw new Error(`Port ${port} is in use on ${host}. Stop what holds it, or choose another with --port.`);
    },
  );
  const retention = options.retain && retain(store, options.retain, logger, signal);
  const { webhook: url, webhookSecret: secret } = options;
  const posting = url && postFindings(store, { url, secret }, logger, signal);
  await print(
    formatFields({ Dashboard: new URL("/", server.url).href, GraphiQL: new URL("/graphql", server.url).href }),
  );

  await stopped;
  logger.info("stopping");
  await Promise.all([server.close(), retention, posting]);
}
