import type { Store, StoreLocation } from "../store/store.ts";
import { describeFailure } from "./failure.ts";
import { describeLocation } from "./location.ts";

/** Opens the store for one piece of work, and closes it whatever happens. */
export async function withStore<T>(
  location: StoreLocation,
  work: (store: Store) => Promise<T>,
  options?: { readConnections?: number },
): Promise<T> {
  const { openStore } = await import("../store/store.ts");
  const store = await openStore(location, options).catch((error: unknown) => {
    throw new Error(`Cannot open the store at ${describeLocation(location)}: ${describeFailure(error)}`);
  });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
