import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "pino";
import type { Scope } from "../../model/scopes.ts";
import type { Token } from "../../store/access/tokens.ts";
import type { Settings } from "../settings.ts";
import type { Refusal } from "./refusal.ts";

/** One request and its response. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  settings: Settings;
  logger: Logger;
  /** Aborted when the client goes away, or with the Refusal that it should be told. */
  controller: AbortController;
  /** Missing while the server needs none. */
  token?: Token;
  /** Added to the request's line in the log. Never a secret, a variable or text from the logs. */
  notes: Record<string, unknown>;
}

export interface Route {
  /** In logs and metrics, where the URL must not go: it can hold a query. */
  name: string;
  methods: string[];
  /** What a token needs here. Without it, the route is public. */
  scope?: Exclude<Scope, "statements" | "review">;
  handle(exchange: Exchange): Promise<void> | void;
  /** For a protocol with its own form of errors. */
  refuse?(exchange: Exchange, refusal: Refusal): void;
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.statusCode = status;
  response.setHeader("content-type", "application/json; charset=utf-8");
  response.end(JSON.stringify(body));
}
