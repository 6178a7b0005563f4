import { exportRecords } from "../../src/graphql/execution/export-records.ts";
import type { Store } from "../../src/store/store.ts";

export async function exported(store: Store): Promise<string[]> {
  const lines: string[] = [];
  for await (const batch of exportRecords(store)) lines.push(...batch);
  return lines;
}
