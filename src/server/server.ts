import { once } from "node:events";
import { createServer, type Server, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import type { Logger } from "pino";
import { startJudging } from "../detect/judge.ts";
import type { PostgresLogOptions } from "../ingest/pgaudit/reader.ts";
import { ApiError } from "../model/errors.ts";
import { saveEnvironmentToken } from "../store/access/tokens.ts";
import type { Store } from "../store/store.ts";
import { startUpkeep } from "../store/upkeep/upkeep.ts";
import { Keyring } from "./access/keyring.ts";
import { isLoopback } from "./access/loopback.ts";
import { dispatch } from "./http/dispatch.ts";
import { Admission } from "./limits/admission.ts";
import { createLogger, loggable } from "./logger.ts";
import { createMetrics } from "./metrics.ts";
import { createRouter } from "./routes.ts";
import { parseSecret } from "./setting-values.ts";
import { type Settings, withDefaults } from "./settings.ts";

/** How long `close` waits for responses before it closes their connections. */
const DRAIN_MS = 60_000;

interface StartOptions {
  store: Store;
  host: string;
  port: number;
  settings?: Partial<Settings>;
  postgresLog?: PostgresLogOptions;
  logger?: Logger;
}

interface RunningServer {
  url: string;
  /** Stops listening, ends subscriptions, and lets requests and batches in flight finish. The store stays open. */
  close(): Promise<void>;
}

export async function startServer(options: StartOptions): Promise<RunningServer> {
  const { store, host, port, logger = createLogger() } = options;
  const settings = withDefaults(options.settings);
  const keyring = await openKeyring(store, host, settings);
  const admission = new Admission();
  const metrics = createMetrics(store, admission);
  const findRoute = createRouter(store, settings, admission, metrics, options.postgresLog);
  const dispatcher = { settings, logger, keyring, admission, metrics, findRoute };

  const inFlight = new Map<ServerResponse, Promise<unknown>>();
  // Links hold whole queries, and idle connections outlast the minute after which proxies drop theirs.
  const server = createServer({ maxHeaderSize: 2 ** 16, keepAliveTimeout: 65_000 }, (request, response) => {
    if (!server.listening) response.setHeader("connection", "close");
    inFlight.set(
      response,
      dispatch(dispatcher, request, response).finally(() => inFlight.delete(response)),
    );
  });
  await once(server.listen(port, host), "listening");
  const background = startBackgroundWork(store, logger);

  async function drain(): Promise<void> {
    server.close();
    admission.endSubscriptions();
    for (const response of inFlight.keys()) if (!response.headersSent) response.setHeader("connection", "close");
    const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    while (inFlight.size > 0) await Promise.all(inFlight.values());
    clearTimeout(deadline);
    server.closeAllConnections();
    await Promise.all(background.map((work) => work.stop()));
  }

  let closing: Promise<void> | undefined;
  return { url: urlOf(server, host), close: () => (closing ??= drain()) };
}

/** A replica cannot write. It gets the results of this work from its primary. */
function startBackgroundWork(store: Store, logger: Logger): { stop(): Promise<void> }[] {
  if (store.isReplica) return [];
  return [
    startUpkeep(store, (error) => logger.warn({ error: loggable(error) }, "upkeep failed")),
    startJudging(store, (error) => logger.warn({ error: loggable(error) }, "could not update findings")),
  ];
}

async function openKeyring(store: Store, host: string, settings: Settings): Promise<Keyring> {
  if (settings.token) await saveEnvironmentToken(store, parseSecret(settings.token));
  const keyring = new Keyring(store);
  if (isLoopback(host) || (await keyring.isTokenRequired())) return keyring;
  throw new ApiError(
    "BAD_USER_INPUT",
    `Listening on ${host || "every address"} needs a token. Make one with ` +
      "`auditgraph token create NAME --scope read,statements,ingest`, or set AUDITGRAPH_TOKEN.",
  );
}

function urlOf(server: Server, host: string): string {
  const name = ["", "0.0.0.0", "::"].includes(host) ? "localhost" : host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
}
