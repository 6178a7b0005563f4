import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { FindingSeverity } from "../../model/findings.ts";
import { textArray } from "../../store/db/sql.ts";
import { findings } from "../../store/tables/findings.ts";
import type { Reader } from "../run/reader.ts";
import { type StoredFinding, selectFindings } from "./stored-finding.ts";

const POLL_MS = 1000;
const FINDINGS_AT_ONCE = 100;

/** Whatever is raised from now on has a greater `raising` than this. */
async function readLastRaising(reader: Reader): Promise<number> {
  const [row] = await reader.run<{ last: number | null }>(
    "last raising",
    sql`select max(raising)::float8 as last from ${findings}`,
  );
  return row?.last ?? 0;
}

/** The next findings that appeared or became more severe after that raising, in the order in which they did. */
export function readRaisedFindings(
  reader: Reader,
  after: number,
  severities: readonly FindingSeverity[],
): Promise<StoredFinding[]> {
  return selectFindings(
    reader,
    "raised findings",
    sql`where raising > ${after} and severity::text = any(${textArray(severities)})
      order by f.raising limit ${FINDINGS_AT_ONCE}`,
  );
}

/** Every finding that any process raises from now on. They are few, so asking each second costs next to nothing. */
export async function watchFindings(
  reader: Reader,
  severities: readonly FindingSeverity[],
): Promise<AsyncIterableIterator<StoredFinding>> {
  const closing = new AbortController();
  const signal = AbortSignal.any([closing.signal, reader.options.signal ?? closing.signal]);
  let last = await readLastRaising(reader);

  async function* raised(): AsyncGenerator<StoredFinding> {
    while (!signal.aborted) {
      await reader.renew();
      const batch = await readRaisedFindings(reader, last, severities);
      last = batch.at(-1)?.raising ?? last;
      yield* batch;
      if (batch.length < FINDINGS_AT_ONCE) await sleep(POLL_MS, undefined, { signal }).catch(() => {});
    }
  }

  // A generator handles return() only at its next yield, which may never come.
  const generator = raised();
  const iterator: AsyncIterableIterator<StoredFinding> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => generator.next(),
    return: () => {
      closing.abort();
      return generator.return(undefined);
    },
  };
  return iterator;
}
