// How far an upgrade or a rebuild has come is stored with its work, so that it carries on after a kill.
import type pg from "pg";
import { RULES_VERSION } from "../../model/dimensions.ts";
import { queryBuilder } from "../db/connections.ts";
import { derivation } from "../tables/derivation.ts";
import { DICTIONARIES } from "../tables/dictionary-declarations.ts";
import type { ActivityKey } from "../writing/batch-rows.ts";

/** Changes with a new dimension or a new RULES_VERSION. */
export const RULES = `${RULES_VERSION} ${DICTIONARIES.map(({ name, columns }) => `${name}(${columns})`).join(" ")}`;

export type Progress =
  | { task: "upgrade" | "rebuild"; done: number; total: number }
  /** Another process is upgrading the store. */
  | { task: "wait" };

export interface LongWorkOptions {
  onProgress?(progress: Progress): void;
  /** Stops the work between two steps. */
  signal?: AbortSignal;
}

export interface DerivationState {
  rules: string;
  rebuildRules: string | null;
  done: ActivityKey | null;
  doneCount: number;
}

export const NOTHING_DONE = { doneTime: null, doneKey: null, doneCount: 0 };

export async function readDerivation(on: pg.ClientBase | pg.Pool): Promise<DerivationState | undefined> {
  const [row] = await queryBuilder(on).select().from(derivation);
  if (!row) return undefined;
  const { doneTime: time, doneKey: key } = row;
  return { ...row, done: time === null || key === null ? null : { time, key } };
}

export async function saveDerivation(
  client: pg.ClientBase,
  changes: Partial<typeof derivation.$inferInsert>,
): Promise<void> {
  await queryBuilder(client).update(derivation).set(changes);
}

export const saveDone = (client: pg.ClientBase, { time, key }: ActivityKey, doneCount: number): Promise<void> =>
  saveDerivation(client, { doneTime: time, doneKey: key, doneCount });
