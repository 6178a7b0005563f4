import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute, inTransaction } from "../db/connections.ts";
import { lock } from "../db/locks.ts";
import { unionAll } from "../db/sql.ts";
import { DICTIONARIES, type Dictionary } from "../packing/dictionaries.ts";
import type { KnownPart, Term } from "../packing/packer.ts";
import { dictionaryTables } from "../tables/dictionaries.ts";
import type { ActivityRow } from "./activity-row.ts";
import { CopyData } from "./copy.ts";

export async function readGeneration(client: pg.ClientBase): Promise<string> {
  const [row] = await execute<{ value: string }>(
    client,
    sql`select last_value + is_called::int as value from auditgraph.generations`,
  );
  return row?.value ?? "";
}

function partsWithoutIds(rows: ActivityRow[], generation: string): Set<KnownPart> {
  const parts = new Set<KnownPart>();
  for (const { context, client, layout, statement } of rows) {
    for (const part of [context, client, layout, statement]) if (part.generation !== generation) parts.add(part);
  }
  return parts;
}

function termsWithoutId(parts: Set<KnownPart>, generation: string): Map<Dictionary, Set<Term>> {
  const missing = new Map<Dictionary, Set<Term>>();
  for (const part of parts) {
    for (const term of part.terms) {
      if (term.generation === generation) continue;
      missing.set(term.dictionary, (missing.get(term.dictionary) ?? new Set<Term>()).add(term));
    }
  }
  return missing;
}

const LAST_ID = "";

/** By dictionary name and digest. The highest id in use stands under LAST_ID. */
async function findIds(client: pg.ClientBase, missing: Map<Dictionary, Set<Term>>): Promise<Map<string, number>> {
  // Not a join: a growing dictionary's statistics lag, and the server would compare every entry with every digest.
  const lookups = [...missing].flatMap(([{ name }, terms]) => [
    sql`select ${name}::text || hex as name,
        (select id from ${dictionaryTables[name]} where digest = hex::uuid and entry = 0) as id
      from unnest(${`{${[...terms].map(({ digest }) => digest)}}`}::text[]) as hex`,
    sql`select ${name + LAST_ID}::text, coalesce(max(id), 0) from ${dictionaryTables[name]}`,
  ]);
  const found = await execute<{ name: string; id: number | null }>(client, unionAll(lookups));
  return new Map(found.flatMap(({ name, id }) => (id === null ? [] : [[name, id]])));
}

async function addEntries(
  client: pg.ClientBase,
  { name, columns }: Dictionary,
  terms: Set<Term>,
  ids: Map<string, number>,
): Promise<void> {
  const lastId = ids.get(name + LAST_ID) ?? 0;
  const written = ["id", "entry", "digest", ...columns];
  const rows = new CopyData();
  let id = lastId;
  for (const { digest, json } of terms) {
    if (ids.has(name + digest)) continue;
    if (++id >= 2 ** 31) throw new Error(`The ${name} dictionary has used up its 2,147,483,647 ids.`);
    ids.set(name + digest, id);
    const entries: (string | null)[][] = JSON.parse(json);
    for (const [entry, values] of entries.entries()) {
      rows.startRow(written.length);
      rows.integer(id);
      rows.integer(entry);
      rows.uuid(digest);
      for (const value of values) rows.text(value);
    }
  }
  if (id > lastId) await rows.copyInto(client, dictionaryTables[name], written);
}

/**
 * Gives every term of the rows its id, and says in which generation those hold. New entries are
 * committed ahead of their activities, so that importers wait on each other only here, and briefly.
 */
export async function resolveTerms(pool: pg.Pool, rows: ActivityRow[]): Promise<string> {
  const { generation, parts, missing, ids } = await inTransaction(pool, async (client) => {
    await lock(client, "dictionaries");
    const generation = await readGeneration(client);
    const parts = partsWithoutIds(rows, generation);
    const missing = termsWithoutId(parts, generation);
    const ids = missing.size > 0 ? await findIds(client, missing) : new Map<string, number>();
    for (const [dictionary, terms] of missing) await addEntries(client, dictionary, terms, ids);
    return { generation, parts, missing, ids };
  });
  // Only now are the ids certain to exist.
  for (const dictionary of DICTIONARIES) {
    for (const term of missing.get(dictionary) ?? []) {
      term.id = ids.get(dictionary.name + term.digest) ?? 0;
      term.generation = generation;
    }
  }
  for (const part of parts) {
    part.ids = DICTIONARIES.map((dictionary) => part.terms.find((term) => term.dictionary === dictionary)?.id ?? 0);
    part.generation = generation;
  }
  return generation;
}
