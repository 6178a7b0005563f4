import DataLoader from "dataloader";
import { type Entity, type EntityKind, findEntities } from "../../query/answers/entities.ts";
import { type ActivitySet, shapeOf } from "../../query/filter/activity-set.ts";
import type { Reader } from "../../query/run/reader.ts";

type BatchReader<Key, Value> = (reader: Reader, keys: Key[]) => Promise<Value[]>;

/**
 * Batches the same question about many things into one statement. Nothing is cached, because a subscription keeps
 * its context while the data changes.
 */
export class Loaders {
  readonly #reader: Reader;
  readonly #loaders = new Map<string, unknown>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  #load<Key, Value>(name: string, key: Key, read: BatchReader<Key, Value>): Promise<Value> {
    let loader = this.#loaders.get(name) as DataLoader<Key, Value> | undefined;
    if (!loader) {
      const batch = async (keys: readonly Key[]): Promise<Value[]> => {
        this.#loaders.delete(name);
        return read(this.#reader, [...keys]);
      };
      loader = new DataLoader(batch, { cache: false });
      this.#loaders.set(name, loader);
    }
    return loader.load(key);
  }

  /** Calls are batched when their `question` and their set's shape are equal. So `question` must hold all of `read`'s options. */
  ask<Value>(question: unknown[], set: ActivitySet, read: BatchReader<ActivitySet, Value>): Promise<Value> {
    const name = JSON.stringify(question, (_, value) => (typeof value === "bigint" ? `${value}` : value));
    return this.#load(name + shapeOf(set), set, read);
  }

  entity(kind: EntityKind, key: string): Promise<Entity | null> {
    return this.#load(kind, key, (reader, keys) => findEntities(reader, kind, keys));
  }
}
