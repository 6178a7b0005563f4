// Opening a store brings it up to date. Until that is done, no process of this version reads or writes it.
import { sql } from "drizzle-orm";
import type pg from "pg";
import { RULES_VERSION } from "../../model/dimensions.ts";
import { renewLoginGrants } from "../access/sql-login.ts";
import { createViews } from "../access/views.ts";
import { awaitsDistribution, distributeTables, hasCitus, isDistributed } from "../citus/distribute.ts";
import { execute, inTransaction, queryBuilder, transaction } from "../db/connections.ts";
import { withLock } from "../db/locks.ts";
import { derivation } from "../tables/derivation.ts";
import { finishUpkeep, startUpkeep } from "../upkeep/upkeep.ts";
import { copyFormat1, countFormat1, dropFormat1, FORMAT_1_ACTIVITIES, HAS_FORMAT_1 } from "./format-1.ts";
import { migrate, newerVersionError, pendingMigrations } from "./migrate.ts";
import { type LongWorkOptions, RULES, readDerivation } from "./progress.ts";
import { rebuild } from "./rebuild.ts";

const WAIT_NOTICE_MS = 3000;

interface Server {
  version: number;
  encoding: string;
  isReadOnly: boolean;
  hasFormat1: boolean;
}

async function checkServer(client: pg.ClientBase): Promise<Server> {
  const [server] = (await execute(
    client,
    sql`select current_setting('server_version_num')::int / 10000 as version,
      current_setting('server_encoding') as encoding,
      current_setting('transaction_read_only')::boolean as "isReadOnly",
      ${HAS_FORMAT_1} as "hasFormat1"`,
  )) as [Server];
  if (server.version < 15) throw new Error(`The server is PostgreSQL ${server.version}, but must be 15 or later.`);
  if (server.encoding !== "UTF8") throw new Error(`The database's encoding is ${server.encoding}, but must be UTF8.`);
  return server;
}

async function hasTodaysRules(client: pg.ClientBase): Promise<boolean> {
  const { rules = "", rebuildRules = null } = (await readDerivation(client)) ?? {};
  if (Number.parseInt(rebuildRules ?? rules, 10) > RULES_VERSION) throw newerVersionError();
  return rules === RULES;
}

/** It only reads, so that a replica can be opened. */
async function isUpToDate(client: pg.ClientBase): Promise<boolean> {
  const { isReadOnly, hasFormat1 } = await checkServer(client);
  const isCurrent = (await pendingMigrations(client)).length === 0 && (await hasTodaysRules(client)) && !hasFormat1;
  if (!isReadOnly) return isCurrent && !(await awaitsDistribution(client));
  if (isCurrent) return true;
  throw new Error(
    "The database is read-only, and its store is not up to date. Open the primary with this version first.",
  );
}

const updateViews = (client: pg.ClientBase): Promise<void> =>
  transaction(client, async () => {
    await createViews(client);
    await renewLoginGrants(client);
  });

async function upgradeFormat1(pool: pg.Pool, client: pg.ClientBase, options: LongWorkOptions): Promise<void> {
  const isEmpty = (await countFormat1(client)) === 0;
  const belongsOnWorkers = (isEmpty && (await hasCitus(client))) || (await isDistributed(client, FORMAT_1_ACTIVITIES));
  if (belongsOnWorkers && !(await isDistributed(client))) await distributeTables(client);
  // A failure here shows again in finishUpkeep.
  const upkeep = startUpkeep({ pool }, () => {});
  await copyFormat1(pool, client, options).finally(upkeep.stop);
  if (!isEmpty) await finishUpkeep({ pool });
  await updateViews(client);
  await dropFormat1(client);
}

/** Each step can be killed, and is taken up again by the next process that opens the store. */
export async function upgrade(pool: pg.Pool, options: LongWorkOptions = {}): Promise<void> {
  if (await inTransaction(pool, isUpToDate)) return;
  const notice = setTimeout(() => options.onProgress?.({ task: "wait" }), WAIT_NOTICE_MS);
  const work = async (client: pg.ClientBase): Promise<void> => {
    clearTimeout(notice);
    await migrate(client);
    await queryBuilder(client).insert(derivation).values({ rules: RULES }).onConflictDoNothing();
    if ((await checkServer(client)).hasFormat1) await upgradeFormat1(pool, client, options);
    if (!(await hasTodaysRules(client))) {
      await updateViews(client);
      await rebuild(pool, options);
    }
    if (await awaitsDistribution(client)) await distributeTables(client);
  };
  await withLock(pool, "migrations", work, options.signal).finally(() => clearTimeout(notice));
}
