import type { Exchange } from "../http/exchange.ts";
import { Refusal } from "../http/refusal.ts";
import { limitExceeded } from "../settings.ts";

/** Counted apart, so that reading cannot use up the places of sending. */
export const KINDS_OF_WORK = ["read", "ingest", "subscription"] as const;
type Kind = (typeof KINDS_OF_WORK)[number];

const SHUTTING_DOWN = new Refusal(503, { code: "UNAVAILABLE", message: "The server is shutting down." });

/** What each token has in flight. */
export class Admission {
  readonly #kinds = new Map<Exchange, Kind>();
  readonly #counts = new Map<string, number>();
  #isClosed = false;

  /** An exchange holds one place: a request that turns out to be a subscription gives up its first. */
  admit(exchange: Exchange, kind: Kind): void {
    if (this.#isClosed && kind === "subscription") throw SHUTTING_DOWN;
    const limit = kind === "subscription" ? "maxSubscriptions" : "maxRequestsInFlight";
    if ((this.#counts.get(keyOf(exchange, kind)) ?? 0) >= exchange.settings[limit]) {
      const found = kind === "subscription" ? "Too many subscriptions are open" : "Too many requests are in flight";
      throw new Refusal(429, limitExceeded(found, limit, exchange.settings));
    }
    this.release(exchange);
    this.#kinds.set(exchange, kind);
    this.#add(keyOf(exchange, kind), 1);
  }

  release(exchange: Exchange): void {
    const kind = this.#kinds.get(exchange);
    if (!kind) return;
    this.#kinds.delete(exchange);
    this.#add(keyOf(exchange, kind), -1);
  }

  count(kind: Kind): number {
    return [...this.#kinds.values()].filter((held) => held === kind).length;
  }

  /** Subscriptions never finish by themselves, so a server that is closing ends them. */
  endSubscriptions(): void {
    this.#isClosed = true;
    for (const [exchange, kind] of this.#kinds) if (kind === "subscription") exchange.controller.abort(SHUTTING_DOWN);
  }

  #add(key: string, change: number): void {
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + change);
  }
}

function keyOf({ token }: Exchange, kind: Kind): string {
  return `${kind} ${token?.name ?? ""}`;
}
