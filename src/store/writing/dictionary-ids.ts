import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute, inTransaction } from "../db/connections.ts";
import { CopyData } from "../db/copy.ts";
import { lock } from "../db/locks.ts";
import { intLiteral, unionAll } from "../db/sql.ts";
import type { Entry } from "../packing/derive-entries.ts";
import type { PackedBatch } from "../packing/pack-batch.ts";
import { dictionaryTables } from "../tables/dictionaries.ts";
import { DICTIONARIES, type Dictionary } from "../tables/dictionary-declarations.ts";
import { DIGEST_WORDS, IdCache } from "./id-cache.ts";

type Values = PackedBatch["values"];

const CACHE_MEGABYTES = 12;

export interface ResolvedIds {
  /** By slot. */
  ids: Int32Array;
  /** They hold while no dictionary entry is deleted, which starts a new generation. */
  generation: string;
}

export async function readGeneration(client: pg.ClientBase): Promise<string> {
  const [row] = await execute<{ value: string }>(
    client,
    sql`select last_value + is_called::int as value from auditgraph.dictionary_generations`,
  );
  return row?.value ?? "";
}

/** Voids the ids that writers have cached. The caller has locked them out. */
export async function startGeneration(client: pg.ClientBase): Promise<void> {
  await execute(client, sql`select nextval('auditgraph.dictionary_generations')`);
}

/** For each dictionary, the digests that have no id yet, each with the index of a value that has it. */
type Missing = Map<number, Map<string, number>>;

/** The ids of one dictionary's missing digests, in their order, and the highest id in use. */
interface Found {
  dictionary: number;
  ids: (number | null)[];
  last: number;
}

function findIds(client: pg.ClientBase, missing: Missing): Promise<Found[]> {
  // Not a join: a growing dictionary's statistics lag, and the server would compare every entry with every digest.
  const lookups = [...missing].map(([dictionary, digests]) => {
    const table = dictionaryTables[(DICTIONARIES[dictionary] as Dictionary).name];
    return sql`select ${intLiteral(dictionary)} as dictionary, (select coalesce(max(id), 0) from ${table}) as last,
        json_agg((select id from ${table} where digest = given.digest and entry = 0) order by given.place) as ids
      from unnest(${`{${[...digests.keys()]}}`}::uuid[]) with ordinality as given(digest, place)`;
  });
  return execute<Found>(client, unionAll(lookups));
}

const entriesAt = ({ entries, entryStarts }: Values, index: number): Entry[] =>
  JSON.parse(entries.slice(entryStarts[index], entryStarts[index + 1]));

const digestAt = ({ digests }: Values, index: number): string =>
  Buffer.from(digests.buffer, digests.byteOffset + 4 * DIGEST_WORDS * index, 4 * DIGEST_WORDS).toString("hex");

/** Stores the values that were not found. Gives the id of every digest. */
async function addEntries(
  client: pg.ClientBase,
  found: Found,
  digests: Map<string, number>,
  values: Values,
): Promise<Map<string, number>> {
  const { name, columns } = DICTIONARIES[found.dictionary] as Dictionary;
  const written = ["id", "entry", "digest", ...columns];
  const data = new CopyData();
  const ids = new Map<string, number>();
  let lastId = found.last;
  for (const [digest, index] of digests) {
    const storedId = found.ids[ids.size];
    ids.set(digest, storedId ?? ++lastId);
    if (storedId) continue;
    if (lastId >= 2 ** 31) throw new Error(`The ${name} dictionary has used up its 2,147,483,647 ids.`);
    for (const [position, entry] of entriesAt(values, index).entries()) {
      data.startRow(written.length);
      data.integer(lastId);
      data.integer(position);
      data.uuid(digest);
      for (const value of entry) data.text(value);
    }
  }
  if (lastId > found.last) await data.copyInto(client, dictionaryTables[name], written);
  return ids;
}

/** Gives dictionary values their ids, and remembers those used lately. */
export class DictionaryIds {
  readonly #pool: pg.Pool;
  readonly #cacheScale: number;
  #generation = "";
  #cache: IdCache | undefined;

  constructor(pool: pg.Pool, cacheScale = 1) {
    this.#pool = pool;
    this.#cacheScale = cacheScale;
  }

  /** New entries are committed ahead of their activities, so that importers wait on each other only here, and briefly. */
  async resolve(values: Values): Promise<ResolvedIds> {
    const { dictionaries, digests } = values;
    const ids = new Int32Array(dictionaries.length + 1);
    const learnt = new Map<number, Map<string, number>>();
    const { generation, cache } = await inTransaction(this.#pool, async (client) => {
      await lock(client, "dictionaries");
      const generation = await readGeneration(client);
      const cache = this.#cacheOf(generation);
      const missing: Missing = new Map();
      dictionaries.forEach((dictionary, index) => {
        ids[index + 1] = cache.get(dictionary, digests, index);
        if (ids[index + 1]) return;
        missing.set(dictionary, (missing.get(dictionary) ?? new Map()).set(digestAt(values, index), index));
      });
      for (const found of missing.size > 0 ? await findIds(client, missing) : []) {
        learnt.set(
          found.dictionary,
          await addEntries(client, found, missing.get(found.dictionary) ?? new Map(), values),
        );
      }
      return { generation, cache };
    });
    // Only now are the new ids certain to exist.
    dictionaries.forEach((dictionary, index) => {
      if (ids[index + 1]) return;
      const id = learnt.get(dictionary)?.get(digestAt(values, index)) as number;
      ids[index + 1] = id;
      cache.set(dictionary, digests, index, id);
    });
    return { ids, generation };
  }

  #cacheOf(generation: string): IdCache {
    if (!this.#cache || generation !== this.#generation) this.#cache = new IdCache(CACHE_MEGABYTES * this.#cacheScale);
    this.#generation = generation;
    return this.#cache;
  }
}
