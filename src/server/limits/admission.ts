import type { Exchange } from "../http/exchange.ts";
import { Refusal } from "../http/refusal.ts";
import { limitExceeded } from "../settings.ts";

/** Each has its own count, so that many queries cannot block the sending of logs. */
export const KINDS_OF_WORK = ["read", "ingest", "subscription"] as const;
type KindOfWork = (typeof KINDS_OF_WORK)[number];

const SHUTTING_DOWN = new Refusal(503, { code: "UNAVAILABLE", message: "The server is shutting down." });

/** Counts each token's open requests, and refuses those past the limit. */
export class Admission {
  readonly #kinds = new Map<Exchange, KindOfWork>();
  readonly #counts = new Map<string, number>();
  #isClosed = false;

  /** An exchange is counted once: a request that turns out to be a subscription stops counting as a read. */
  admit(exchange: Exchange, kind: KindOfWork): void {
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

  count(kind: KindOfWork): number {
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

function keyOf({ token }: Exchange, kind: KindOfWork): string {
  return `${kind} ${token?.name ?? ""}`;
}
