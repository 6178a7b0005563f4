import { type SQL, sql } from "drizzle-orm";
import { intLiteral, unionAll } from "../../store/db/sql.ts";
import type { Reader } from "../run/reader.ts";

/** With this many ids, the statement gets the lookup as a subquery instead. */
const MAX_IDS = 100_000;

/** Null if there are too many. */
type Ids = number[] | null;

/** The parts of one request often have the same filter, so each lookup is run once for a snapshot. */
const earlierLookups = async (): Promise<Map<string, Promise<Ids>>> => new Map();

async function findIds(reader: Reader, queries: SQL[]): Promise<Ids[]> {
  const selects = queries.map(
    (query, index) => sql`select ${intLiteral(index)} as index, count(*)::int as found,
      array_to_json(coalesce(array_agg(distinct id), '{}')) as ids from (${query} limit ${intLiteral(MAX_IDS)}) as found`,
  );
  const rows = await reader.run<{ index: number; found: number; ids: number[] }>("filter", unionAll(selects));
  return rows.sort((a, b) => a.index - b.index).map(({ found, ids }) => (found < MAX_IDS ? ids : null));
}

/**
 * Finds the ids that a filter's conditions choose, all in one statement. With the ids as constants
 * the server knows how selective a filter is, and a filter that nothing passes costs nothing.
 */
export class Lookups {
  readonly #queries = new Map<string, SQL>();
  readonly #answers = new Map<string, Ids>();

  /** `query` gives a column `id`, and `key` holds all that it depends on. The result may be called after `run`. */
  ask(key: unknown, query: SQL): () => Ids {
    const name = JSON.stringify(key);
    this.#queries.set(name, query);
    return () => this.#answers.get(name) ?? null;
  }

  async run(reader: Reader): Promise<void> {
    if (this.#queries.size === 0) return;
    const earlier = await reader.once(earlierLookups);
    const fresh = [...this.#queries].filter(([name]) => !earlier.has(name));
    if (fresh.length > 0) {
      const found = findIds(
        reader,
        fresh.map(([, query]) => query),
      );
      for (const [index, [name]] of fresh.entries())
        earlier.set(
          name,
          found.then((ids) => ids[index] ?? null),
        );
    }
    await Promise.all(
      [...this.#queries.keys()].map(async (name) => this.#answers.set(name, (await earlier.get(name)) ?? null)),
    );
  }
}
