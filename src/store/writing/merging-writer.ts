import type pg from "pg";
import type { LogItem } from "../../ingest/log-item.ts";
import { isMergeable, type Mergeable, withoutSuffix } from "../../ingest/merging.ts";
import type { Store } from "../store.ts";
import { completeActivities } from "./complete-activities.ts";
import { findStoredParts } from "./find-stored-parts.ts";
import { type Counts, Writer, type WriterOptions } from "./writer.ts";

type Stored = Pick<Counts, "imported" | "rejected">;

/** Activities that have been looked up, and are not committed yet. */
interface Uncommitted {
  source: string;
  ids: Set<string>;
  /** The same without their suffixes, which differ between two forms of one log. */
  bareIds: Set<string>;
  settled: Promise<unknown>;
}

/** One is being looked up while the next is read. */
const MOST_WAITING = 2;

const ignore = (): void => {};

/**
 * A writer that first joins each activity made of several log entries with what is stored of it, so that a statement
 * counts once wherever its log was cut. One that only completes a stored activity counts as a duplicate.
 */
export class MergingWriter extends Writer {
  readonly #pool: pg.Pool;
  readonly #waiting = new Set<Promise<unknown>>();
  readonly #uncommitted = new Set<Uncommitted>();
  #lastLookup: Promise<unknown> = Promise.resolve();
  #lastCompletion: Promise<unknown> = Promise.resolve();

  constructor(store: Store, options: WriterOptions = {}) {
    super(store, options);
    this.#pool = store.pool;
  }

  override async ready(): Promise<void> {
    while (this.#waiting.size > MOST_WAITING) await Promise.race(this.#waiting);
    await super.ready();
  }

  override write(source: string, items: LogItem[]): Promise<Counts> {
    return items.some(isMergeable) ? this.#writeMixed(source, items) : super.write(source, items);
  }

  async #writeMixed(source: string, items: LogItem[]): Promise<Counts> {
    const mergeable = items.filter(isMergeable);
    const others = items.filter((item) => !isMergeable(item));
    const [counts, merged] = await Promise.all([super.write(source, others), this.#merge(source, mergeable, true)]);
    counts.imported += merged.imported;
    counts.rejected += merged.rejected;
    counts.duplicates += mergeable.length - merged.imported - merged.rejected;
    return counts;
  }

  /** Lookups take turns, so that each knows of all that was written before it. */
  async #merge(source: string, items: Mergeable[], mayRetry: boolean): Promise<Stored> {
    const writes: Promise<Stored>[] = [];
    const lookup = this.#lastLookup.then(async () => {
      for (let rest = items; rest.length > 0; ) {
        const round = splitOffRound(rest);
        rest = round.rest;
        await this.#awaitEarlierParts(source, round.items, round.ids);
        await super.ready();
        writes.push(...(await this.#startWrites(source, round.items, round.ids, mayRetry)));
        for (const write of writes) write.catch(ignore);
      }
    });
    const settled: Promise<unknown> = lookup.catch(ignore).then(() => this.#waiting.delete(settled));
    this.#waiting.add(settled);
    this.#lastLookup = settled;
    await lookup;
    return sum(await Promise.all(writes));
  }

  async #awaitEarlierParts(source: string, items: Mergeable[], ids: Set<string>): Promise<void> {
    const needsAll = items.some(({ merging }) => merging.idPrefix !== undefined);
    const wanted = [...ids];
    for (const earlier of [...this.#uncommitted]) {
      const isPart =
        earlier.source === source
          ? (id: string) => earlier.ids.has(id)
          : (id: string) => earlier.ids.has(id) || earlier.bareIds.has(withoutSuffix(id));
      if (needsAll || wanted.some(isPart)) await earlier.settled;
    }
  }

  async #startWrites(
    source: string,
    items: Mergeable[],
    ids: Set<string>,
    mayRetry: boolean,
  ): Promise<Promise<Stored>[]> {
    const found = await findStoredParts(
      this.#pool,
      items.map(({ merging }) => merging),
    );
    const fresh: Mergeable[] = [];
    const partial: Mergeable[] = [];
    for (const [index, item] of items.entries()) {
      const stored = found[index]?.map(({ text }) => text) ?? [];
      if (stored.length === 0) fresh.push(item);
      else if (!stored.includes(item.text)) {
        const result = item.merging.merge(stored);
        if (result !== "stored") (result.replaces.length > 0 ? partial : fresh).push(item);
      }
    }

    const inserted = super.write(source, fresh);
    const completed = this.#complete(source, partial);
    const bareIds = new Set([...ids].filter((id) => id.includes("#")).map(withoutSuffix));
    const settled = Promise.allSettled([inserted, completed]).then(() => this.#uncommitted.delete(uncommitted));
    const uncommitted: Uncommitted = { source, ids, bareIds, settled };
    this.#uncommitted.add(uncommitted);

    // A duplicate now means that another process has stored a part since the lookup.
    const retried = inserted.then(async (counts) => {
      if (counts.duplicates === 0 || !mayRetry) return counts;
      return { ...counts, imported: counts.imported + (await this.#merge(source, fresh, false)).imported };
    });
    return [retried, completed];
  }

  /** This waits for the upkeep lock, so it runs beside the lookups. */
  async #complete(source: string, items: Mergeable[]): Promise<Stored> {
    if (items.length === 0) return sum([]);
    const completion = this.#lastCompletion.then(() =>
      completeActivities(
        this.#pool,
        items.map(({ merging }) => merging),
      ),
    );
    this.#lastCompletion = completion.catch(ignore);
    const unmatched = new Set(await completion);
    if (unmatched.size === 0) return sum([]);
    return super.write(
      source,
      items.filter(({ merging }) => unmatched.has(merging)),
    );
  }
}

function sum(all: Stored[]): Stored {
  const total = (key: keyof Stored): number => all.reduce((count, stored) => count + stored[key], 0);
  return { imported: total("imported"), rejected: total("rejected") };
}

/** Takes the items that cannot be parts of each other. The rest must wait until those are stored. */
function splitOffRound(all: Mergeable[]): { items: Mergeable[]; ids: Set<string>; rest: Mergeable[] } {
  const items: Mergeable[] = [];
  const rest: Mergeable[] = [];
  const ids = new Set<string>();
  // An item that looks for any id of its process comes after all that do not.
  const byPrefix = all.every(({ merging }) => merging.idPrefix !== undefined);
  for (const item of all) {
    const { idPrefix } = item.merging;
    const own = idPrefix === undefined ? item.merging.ids : [idPrefix, ...item.merging.ids];
    if ((idPrefix !== undefined && !byPrefix) || own.some((id) => ids.has(id))) rest.push(item);
    else {
      items.push(item);
      for (const id of own) ids.add(id);
    }
  }
  return { items, ids, rest };
}
