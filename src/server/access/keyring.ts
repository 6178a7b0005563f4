import { ApiError } from "../../model/errors.ts";
import type { Scope } from "../../model/scopes.ts";
import { digestOf, readTokensByDigest, type Token } from "../../store/access/tokens.ts";
import type { Store } from "../../store/store.ts";
import type { Exchange } from "../http/exchange.ts";
import { toRefusal } from "../http/to-refusal.ts";

/** Both how old the list of tokens may be and how often an open response is checked against it. */
const RECHECK_MS = 1000;

/** Checks requests against a copy of the tokens table that is at most a second old. */
export class Keyring {
  readonly #store: Store;
  #tokens = new Map<string, Token>();
  #readAt = Number.NEGATIVE_INFINITY;
  #reading: Promise<void> | undefined;
  /** Never goes back to false, so that an emptied database cannot open a server that is on a network. */
  #isRequired = false;

  constructor(store: Store) {
    this.#store = store;
  }

  async isTokenRequired(): Promise<boolean> {
    if (!this.#isRequired) await this.#refresh(0);
    return this.#isRequired;
  }

  /** Sets the exchange's token, or throws. A reader is checked again for as long as its response is open. */
  async authorize(exchange: Exchange, scope: Scope): Promise<void> {
    const secret = secretOf(exchange.request.headers.authorization);
    exchange.token = await this.#identify(secret);
    checkToken(exchange.token, scope);
    const { controller } = exchange;
    controller.signal.throwIfAborted();
    if (scope === "ingest") return;
    const timer = setInterval(async () => {
      try {
        checkToken(await this.#identify(secret), scope);
      } catch (error) {
        controller.abort(toRefusal(error, exchange));
      }
    }, RECHECK_MS);
    controller.signal.addEventListener("abort", () => clearInterval(timer));
  }

  async #identify(secret: string | undefined): Promise<Token | undefined> {
    const digest = secret && digestOf(secret).toString("hex");
    // A token that was created just now works at once.
    await this.#refresh(digest && !this.#tokens.has(digest) ? 0 : RECHECK_MS);
    if (!this.#isRequired) return undefined;
    if (!digest) {
      throw new ApiError(
        "UNAUTHENTICATED",
        'A token is needed: send the header "Authorization: Bearer TOKEN" (in GraphiQL, under Headers). ' +
          "`auditgraph token create NAME --scope read` makes one.",
      );
    }
    const token = this.#tokens.get(digest);
    if (!token) throw new ApiError("UNAUTHENTICATED", "The token is not known.");
    return token;
  }

  async #refresh(maxAgeMs: number): Promise<void> {
    if (performance.now() - this.#readAt < maxAgeMs) return;
    this.#reading ??= this.#read().finally(() => {
      this.#reading = undefined;
    });
    await this.#reading;
  }

  async #read(): Promise<void> {
    const readAt = performance.now();
    this.#tokens = await readTokensByDigest(this.#store);
    this.#readAt = readAt;
    this.#isRequired ||= this.#tokens.size > 0;
  }
}

function checkToken(token: Token | undefined, scope: Scope): void {
  if (!token) return;
  if (token.revokedAt) throw new ApiError("UNAUTHENTICATED", "The token was revoked.");
  if (Number.isNaN(token.expiresAt?.getTime())) {
    throw new ApiError("UNAUTHENTICATED", "The token's time of expiry cannot be read.");
  }
  if (token.expiresAt && token.expiresAt <= new Date()) {
    throw new ApiError("UNAUTHENTICATED", `The token expired at ${token.expiresAt.toISOString()}.`);
  }
  if (!token.scopes.includes(scope)) {
    throw new ApiError("FORBIDDEN", `This needs the scope ${scope}, but the token has ${token.scopes.join(", ")}.`);
  }
}

function secretOf(authorization = ""): string | undefined {
  const [, scheme, value = ""] = /^(bearer|splunk|basic) +(\S+)$/i.exec(authorization) ?? [];
  if (scheme?.toLowerCase() !== "basic") return value || undefined;
  const userAndPassword = Buffer.from(value, "base64").toString();
  return userAndPassword.slice(userAndPassword.indexOf(":") + 1) || undefined;
}
