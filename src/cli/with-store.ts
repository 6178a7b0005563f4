import { resolve } from "node:path";
import type { Store, StoreLocation, StoreOptions } from "../store/store.ts";
import { describeFailure } from "./failure.ts";
import { describeLocation } from "./location.ts";
import { reportProgress } from "./output/long-work.ts";
import { say } from "./output/terminal.ts";

/** A mistyped folder would otherwise give an empty store without a word, and every answer would be zero. */
export async function sayIfStoreIsNew(dataDir: string): Promise<void> {
  const { hasCluster } = await import("../store/embedded/index.ts");
  if (!hasCluster(dataDir)) say(`Creating a new store in ${resolve(dataDir)}`);
}

/** Opens the store for one piece of work, and closes it whatever happens. */
export async function withStore<T>(
  location: StoreLocation,
  work: (store: Store) => Promise<T>,
  options: StoreOptions = {},
): Promise<T> {
  if ("dataDir" in location) await sayIfStoreIsNew(location.dataDir);
  const { openStore } = await import("../store/store.ts");
  const store = await openStore(location, { onProgress: reportProgress(), ...options }).catch((error: unknown) => {
    if (options.signal?.aborted) throw new Error("Interrupted. The next command carries on with the upgrade.");
    throw new Error(`Cannot open the store at ${describeLocation(location)}: ${describeFailure(error)}`);
  });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
