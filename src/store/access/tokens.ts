import { createHash, randomBytes } from "node:crypto";
import { and, eq, isNull, ne, type SQL, sql } from "drizzle-orm";
import { ApiError, badInput } from "../../model/errors.ts";
import { SCOPES, type Scope } from "../../model/scopes.ts";
import { inTransaction, type QueryBuilder, queryBuilder } from "../db/connections.ts";
import { lock } from "../db/locks.ts";
import type { Store } from "../store.ts";
import { tokens } from "../tables/tokens.ts";

export interface Token {
  name: string;
  scopes: Scope[];
  /** An ActivityFilter as JSON, or null. */
  filter: unknown;
  createdAt: Date;
  expiresAt: Date | null;
  revokedAt: Date | null;
}

interface NewToken {
  name: string;
  scopes: readonly Scope[];
  filter?: unknown;
  expiresAt?: Date;
}

const NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._@-]{0,63}$/u;
const ENVIRONMENT_TOKEN_NAME = "environment";

/** A fast hash is enough: the secrets are random, so there is no dictionary to try. */
export function digestOf(secret: string): Buffer {
  return createHash("sha256").update(secret).digest();
}

function changeTokens(store: Store, change: (db: QueryBuilder) => Promise<void>): Promise<void> {
  return inTransaction(store.pool, async (client) => {
    await lock(client, "tokens");
    await change(queryBuilder(client));
  });
}

/** Returns the secret, which is not stored. A revoked token's name can be used again. */
export async function createToken(store: Store, token: NewToken): Promise<string> {
  if (!NAME.test(token.name)) {
    throw badInput("The token's name", token.name, "up to 64 letters, digits, spaces, dots, dashes, _ or @");
  }
  if (token.name === ENVIRONMENT_TOKEN_NAME) {
    throw badInput("The token's name", token.name, "another, as this one is kept for AUDITGRAPH_TOKEN");
  }
  if (token.scopes.length === 0 || !token.scopes.every((scope) => SCOPES.includes(scope))) {
    throw badInput("The list of scopes", token.scopes, `one or more of ${SCOPES.join(", ")}`);
  }
  const secret = `ag_${randomBytes(32).toString("base64url")}`;
  await changeTokens(store, async (db) => {
    if ((await db.$count(tokens, unrevoked(token.name))) > 0) {
      throw new ApiError("BAD_USER_INPUT", `A token named "${token.name}" exists. Revoke it, or choose another name.`);
    }
    await db.insert(tokens).values(rowOf(token, secret));
  });
  return secret;
}

/** A new secret replaces the previous one; a secret that was revoked stays revoked. It gains any new scope. */
export async function saveEnvironmentToken(store: Store, secret: string): Promise<void> {
  const row = rowOf({ name: ENVIRONMENT_TOKEN_NAME, scopes: SCOPES }, secret);
  // A replica can serve with the token that its primary has saved.
  if (store.isReplica && (await store.db.$count(tokens, eq(tokens.digest, row.digest))) > 0) return;
  await changeTokens(store, async (db) => {
    await db.delete(tokens).where(and(unrevoked(row.name), ne(tokens.digest, row.digest)));
    await db
      .insert(tokens)
      .values(row)
      .onConflictDoUpdate({ target: tokens.digest, set: { scopes: row.scopes }, setWhere: eq(tokens.name, row.name) });
  });
}

function rowOf({ name, scopes, filter, expiresAt }: NewToken, secret: string): typeof tokens.$inferInsert {
  return {
    name,
    digest: digestOf(secret),
    scopes: SCOPES.filter((scope) => scopes.includes(scope)),
    filter: filter == null ? null : JSON.stringify(filter),
    expiresAt,
  };
}

function unrevoked(name: string): SQL | undefined {
  return and(eq(tokens.name, name), isNull(tokens.revokedAt));
}

/** Every token, revoked and expired ones too, oldest first, by its digest in hexadecimal. */
export async function readTokensByDigest(store: Store): Promise<Map<string, Token>> {
  const rows = await store.db.select().from(tokens).orderBy(tokens.createdAt, tokens.name);
  return new Map(
    rows.map(({ digest, scopes, filter, ...row }) => [
      digest.toString("hex"),
      { ...row, scopes: scopes as Scope[], filter: filter === null ? null : JSON.parse(filter) },
    ]),
  );
}

export async function listTokens(store: Store): Promise<Token[]> {
  return [...(await readTokensByDigest(store)).values()];
}

/** The row stays, so that revoking the last token does not open the server to everyone. */
export async function revokeToken(store: Store, name: string): Promise<void> {
  const revoked = await store.db
    .update(tokens)
    .set({ revokedAt: sql`coalesce(${tokens.revokedAt}, now())` })
    .where(eq(tokens.name, name))
    .returning({ name: tokens.name });
  if (revoked.length === 0) throw badInput("The token's name", name, "one that `auditgraph token list` shows");
}
