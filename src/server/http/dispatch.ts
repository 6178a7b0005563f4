import { setMaxListeners } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "pino";
import type { Keyring } from "../access/keyring.ts";
import { checkHost, checkOrigin, isPreflight, sendPreflight } from "../access/origins.ts";
import type { Admission } from "../limits/admission.ts";
import type { Metrics } from "../metrics.ts";
import type { Settings } from "../settings.ts";
import { type Exchange, type Route, sendJson } from "./exchange.ts";
import { badRequest, type Refusal } from "./refusal.ts";
import { toRefusal } from "./to-refusal.ts";

export interface Dispatcher {
  settings: Settings;
  logger: Logger;
  keyring: Keyring;
  admission: Admission;
  metrics: Metrics;
  findRoute(request: IncomingMessage, url: URL): Route;
}

const CLIENT_GONE = badRequest(499, "The client went away.");
/** How long a client that was cut off has to read why. */
const CUT_OFF_GRACE_MS = 10_000;

/** Takes a request through the checks, its route and the log. Resolves when the response is over; never rejects. */
export async function dispatch(server: Dispatcher, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const started = performance.now();
  const { settings, logger } = server;
  const url = URL.parse(`http://localhost${request.url}`) ?? new URL("http://localhost/malformed");
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  const exchange: Exchange = { request, response, url, settings, logger, controller, notes: {} };
  const route = server.findRoute(request, url);
  const address = request.socket.remoteAddress;
  const closed = whenClosed(exchange).then(() => controller.abort(CLIENT_GONE));

  try {
    await serve(server, route, exchange);
  } catch (error) {
    refuse(route, exchange, toRefusal(request.errored ? CLIENT_GONE : error, exchange));
  }
  // A client that is still sending reads no reply until the rest of its body is taken.
  request.resume();
  const isCutOff = controller.signal.aborted;
  if (isCutOff) server.admission.release(exchange);
  response.setTimeout(isCutOff ? CUT_OFF_GRACE_MS : settings.slowClientTimeout);
  await closed;
  server.admission.release(exchange);

  const ms = performance.now() - started;
  const status = response.headersSent ? response.statusCode : CLIENT_GONE.status;
  server.metrics.countRequest(route.name, status, ms);
  const line = { method: request.method, route: route.name, status, ms: Math.round(ms), address };
  logger[route.scope ? "info" : "debug"]({ ...line, token: exchange.token?.name, ...exchange.notes }, "request");
}

/** A response that is queued behind another on its connection is never told that the connection closed. */
function whenClosed({ request: { socket }, response }: Exchange): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      socket.off("close", done);
      resolve();
    };
    socket.setMaxListeners(0).once("close", done);
    response.once("close", done);
  });
}

async function serve({ keyring, admission }: Dispatcher, route: Route, exchange: Exchange): Promise<void> {
  const { request, response } = exchange;
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("referrer-policy", "no-referrer");
  response.setHeader("cache-control", "no-store");
  checkOrigin(exchange);
  await checkHost(exchange, keyring);
  if (isPreflight(request)) return sendPreflight(exchange, route.methods);
  if (!route.methods.includes(request.method ?? "")) {
    response.setHeader("allow", route.methods.join(", "));
    throw badRequest(405, `The method is ${request.method}, but must be ${route.methods.join(" or ")}.`);
  }
  if (route.scope) {
    await keyring.authorize(exchange, route.scope);
    admission.admit(exchange, route.scope);
  }
  await route.handle(exchange);
}

function refuse(route: Route, exchange: Exchange, refusal: Refusal): void {
  const { response } = exchange;
  if (response.headersSent) {
    response.destroy();
    return;
  }
  for (const [name, value] of Object.entries(refusal.headers)) response.setHeader(name, value);
  if (refusal.status === 401) response.setHeader("www-authenticate", 'Bearer realm="auditgraph"');
  if (route.refuse) route.refuse(exchange, refusal);
  else sendJson(response, refusal.status, refusal);
}
