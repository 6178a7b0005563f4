import { Readable } from "node:stream";
import type { LogItem } from "../../../src/ingest/log-item.ts";
import { postgresLog } from "../../../src/ingest/pgaudit/reader.ts";
import { readLog } from "../../../src/ingest/read-log.ts";

/** Reads one source. Sources that share `serverLog` are one run. */
export async function readItems(log: string | Buffer, serverLog = postgresLog()) {
  const items: LogItem[] = [];
  for await (const found of readLog(Readable.from([Buffer.from(log)]), { serverLog })) items.push(...found);
  return items;
}

export const recordsIn = (items: LogItem[]) =>
  items.flatMap((item) => (item.kind === "activity" ? [JSON.parse(item.text)] : []));
export const causesIn = (items: LogItem[]) => items.flatMap((item) => (item.kind === "rejected" ? [item.cause] : []));

/** Keeps each line's line feed. */
export const linesOf = (log: string) => log.split(/(?<=\n)/);

/** What the answers are made of, but for the connection, in an order that does not depend on the log's form. */
export function outlineOf(records: ReturnType<typeof recordsIn>) {
  return records
    .map(({ activityTime, activityTypes, identity, request, response }) => {
      const datasets = request.datasetsAccessed?.map(({ dataset, accessType }) => `${dataset} ${accessType}`).sort();
      return JSON.stringify([
        activityTime,
        activityTypes,
        identity,
        { ...request, datasetsAccessed: datasets },
        response,
      ]);
    })
    .sort();
}
