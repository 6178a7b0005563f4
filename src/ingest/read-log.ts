import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { Finding } from "./finding.ts";

export class TooLargeError extends Error {}

export async function* readLog(
  bytes: AsyncIterable<Uint8Array>,
  _options: { maxBytes?: number } = {},
): AsyncIterable<Finding[]> {
  let line = 0;
  let batch: Finding[] = [];
  for await (const text of createInterface({ input: Readable.from(bytes), crlfDelay: Infinity })) {
    line++;
    if (text.trim() === "") continue;
    try {
      const value = JSON.parse(text);
      const isActivity = value?.activityId ?? value?.activityID ?? value?.activityTypes;
      batch.push(isActivity ? { kind: "activity", line, text } : { kind: "skipped" });
    } catch {
      batch.push({ kind: "rejected", line, cause: "not valid JSON", text });
    }
    if (batch.length === 500) {
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}
