import type { IncomingMessage } from "node:http";
import { ApiError } from "../../model/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Keyring } from "./keyring.ts";
import { isLoopback } from "./loopback.ts";

/** Stops DNS rebinding, where another site's name is pointed at this machine. Once tokens are needed, that site has none. */
export async function checkHost({ request }: Exchange, keyring: Keyring): Promise<void> {
  const { host = "" } = request.headers;
  if (isLoopback(host.replace(/:\d+$/, "")) || (await keyring.isTokenRequired())) return;
  throw new ApiError(
    "FORBIDDEN",
    `The Host header is ${JSON.stringify(host)}, but must be localhost or a loopback address until a token exists. ` +
      "`auditgraph token create NAME --scope read` makes one.",
  );
}

/** Refuses what a browser sends for a page of another site, unless its origin is listed. */
export function checkOrigin({ request, response, settings }: Exchange): void {
  const { origin } = request.headers;
  if (settings.corsOrigins.length > 0) response.setHeader("vary", "Origin");
  if (origin && settings.corsOrigins.includes(origin)) {
    response.setHeader("access-control-allow-origin", origin);
    response.setHeader("access-control-expose-headers", "Retry-After, Content-Disposition, X-Warnings");
  } else if (isFromAnotherSite(request)) {
    throw new ApiError("FORBIDDEN", `Pages at ${origin ?? "other origins"} may not call this server (--cors-origins).`);
  }
}

/** A listed origin may read, but only the server's own pages may change anything. */
export function checkOwnOrigin({ request }: Exchange): void {
  if (isFromAnotherSite(request)) throw new ApiError("FORBIDDEN", "Pages at other origins may not send a mutation.");
}

function isFromAnotherSite({ headers, method }: IncomingMessage): boolean {
  const site = headers["sec-fetch-site"];
  // The browser sets this header, so it is right even behind a proxy that rewrites Host.
  if (site === "same-origin") return false;
  if (headers.origin) return URL.parse(headers.origin)?.host !== headers.host?.toLowerCase();
  const followsLink = method === "GET" && headers["sec-fetch-dest"] === "document";
  return (site === "cross-site" || site === "same-site") && !followsLink;
}

export function isPreflight({ method, headers }: IncomingMessage): boolean {
  return method === "OPTIONS" && headers["access-control-request-method"] !== undefined;
}

export function sendPreflight({ request, response }: Exchange, methods: string[]): void {
  response.writeHead(204, {
    "access-control-allow-methods": methods.join(", "),
    "access-control-allow-headers": request.headers["access-control-request-headers"] ?? "",
    "access-control-max-age": "600",
  });
  response.end();
}
