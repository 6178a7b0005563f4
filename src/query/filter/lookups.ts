import { type SQL, sql } from "drizzle-orm";
import { intLiteral, unionAll } from "../../store/db/sql.ts";
import type { Reader } from "../run/reader.ts";

/** Past this many, the ids are left for the server to find again. */
const MOST_IDS = 100_000;

/**
 * Small questions whose answers shape a statement, all asked at once. With ids in hand as constants
 * the server knows how selective a filter is, and a filter that nothing passes costs nothing.
 */
export class Lookups {
  readonly #queries = new Map<string, SQL>();
  readonly #answers = new Map<string, number[]>();

  /** `query` gives a column `id`. The result may be called after `run`, and gives null if there are too many. */
  ask(key: unknown, query: SQL): () => number[] | null {
    const name = JSON.stringify(key);
    this.#queries.set(name, query);
    return () => this.#answers.get(name) ?? null;
  }

  async run(reader: Reader): Promise<void> {
    if (this.#queries.size === 0) return;
    const names = [...this.#queries.keys()];
    const queries = [...this.#queries.values()].map(
      (
        query,
        index,
      ) => sql`select ${intLiteral(index)} as index, count(*)::int as found, array_to_json(coalesce(array_agg(distinct id), '{}')) as ids
        from (${query} limit ${intLiteral(MOST_IDS)}) as found`,
    );
    const rows = await reader.run<{ index: number; found: number; ids: number[] }>("filter", unionAll(queries));
    for (const { index, found, ids } of rows) if (found < MOST_IDS) this.#answers.set(names[index] as string, ids);
  }
}
