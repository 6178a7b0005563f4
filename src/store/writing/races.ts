import type pg from "pg";

// Another importer stored some of the rows first, a deadlock, and a partition pruned meanwhile.
const RACES = ["23505", "40P01", "23514"];
// Citus passes on a worker's error in a COPY without its code.
const RACES_ON_WORKERS = /^(duplicate key value|deadlock detected|no partition of relation)/;
const MAX_ATTEMPTS = 100;

const isRace = ({ code = "", message }: pg.DatabaseError): boolean =>
  RACES.includes(code) || (code === "XX000" && RACES_ON_WORKERS.test(message));

/** Does the work again at once each time that it loses a race with another writer. */
export async function outlastRaces<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (attempt >= MAX_ATTEMPTS || !isRace(error as pg.DatabaseError)) throw error;
    }
  }
}
