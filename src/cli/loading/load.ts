import { setMaxListeners } from "node:events";
import { startJudging, updateFindings } from "../../detect/judge.ts";
import { postgresLog } from "../../ingest/pgaudit/reader.ts";
import { readLog } from "../../ingest/read-log.ts";
import type { CreateServerLogReader } from "../../ingest/server-log.ts";
import { followSources } from "../../ingest/sources/follow.ts";
import type { Source } from "../../ingest/sources/sources.ts";
import { isUnavailable } from "../../store/db/unavailable.ts";
import type { Store } from "../../store/store.ts";
import { finishUpkeep, startUpkeep } from "../../store/upkeep/upkeep.ts";
import type { Counts } from "../../store/writing/writer.ts";
import { describeFailure } from "../failure.ts";
import { countOf } from "../output/format.ts";
import { printable, say } from "../output/terminal.ts";
import { Loader, type LoaderOptions } from "./loader.ts";
import { Notices } from "./notices.ts";
import { showProgress } from "./progress.ts";
import { Survey } from "./survey.ts";
import { untilAborted } from "./until-aborted.ts";

export interface Outcome {
  counts: Counts;
  /** Files that could not be read to their end. */
  unreadable: number;
  /** A sentence on where the records were found, unless all stood at the top level. */
  places?: string | undefined;
}

interface LoadOptions extends LoaderOptions {
  /** By default, PostgreSQL's own log is read without options. */
  serverLog?: CreateServerLogReader;
}

type Read = (source: Source, signal: AbortSignal) => Promise<void>;

/** Reads the sources one after another. An interruption keeps what was read, and leaves the rest. */
export function loadSources(store: Store, sources: Source[], options: LoadOptions): Promise<Outcome> {
  return load(store, sources, options, async (read, failed) => {
    const stop = AbortSignal.any([options.signal, failed]);
    for (const source of sources) if (!stop.aborted) await read(source, stop);
  });
}

/** Reads the paths, and whatever is added to them, until the signal aborts. */
export function followPaths(
  store: Store,
  paths: string[],
  signal: AbortSignal,
  serverLog?: CreateServerLogReader,
): Promise<Outcome> {
  const judging = startJudging(store, (error) => isUnavailable(error) || reportJudgingFailure(error));
  return load(store, [], { signal, serverLog, outlastOutages: true }, async (read, failed) => {
    const reading = new Set<Promise<void>>();
    setMaxListeners(0, failed);
    for await (const source of followSources(paths, AbortSignal.any([signal, failed]))) {
      const task = read(source, failed).finally(() => reading.delete(task));
      reading.add(task);
    }
    await Promise.all(reading);
  }).finally(judging.stop);
}

async function load(
  store: Store,
  known: Source[],
  options: LoadOptions,
  readAll: (read: Read, failed: AbortSignal) => Promise<void>,
): Promise<Outcome> {
  const { serverLog = postgresLog() } = options;
  const loader = new Loader(store, options);
  const outcome: Outcome = { counts: loader.counts, unreadable: 0 };
  const survey = new Survey();
  const empties = new Notices("Further files with no activity are not named.");
  const progress = await showProgress(known, () => loader.counts.imported + loader.counts.duplicates);
  const upkeep = startUpkeep(store, reportUpkeepFailure);

  async function* measured(source: Source): AsyncIterable<Uint8Array> {
    for await (const chunk of source.open()) {
      progress.advance(chunk.length);
      yield chunk;
    }
  }

  const read: Read = async (source, signal) => {
    const name = printable(source.name);
    let seen = 0;
    let isRelevant = false;
    try {
      for await (const items of untilAborted(
        readLog(measured(source), { serverLog, isLive: source.size === undefined, readAgain: source.readAgain }),
        signal,
      )) {
        seen += items.length;
        survey.add(items);
        isRelevant ||= items.some(({ kind }) => kind !== "skipped");
        await loader.add(source.name, items);
      }
      if (!isRelevant) empties.add(`${name}: no activity found (${countOf(seen, "other line")} skipped).`);
    } catch (error) {
      if (signal.aborted) return;
      outcome.unreadable++;
      say(`error: Cannot read ${name}: ${printable(describeFailure(error))}`);
    }
  };

  try {
    await readAll(read, loader.failed).finally(() => loader.finish());
  } catch (error) {
    if (!isUnavailable(error)) throw error;
    throw new Error(
      `Lost the database (${describeFailure(error)}) after storing ${countOf(loader.counts.imported, "record")}. ` +
        "It is safe to run the import again: no record is stored twice.",
    );
  } finally {
    progress.stop();
    await upkeep.stop();
  }
  for (const warning of survey.warnings) say(warning);
  outcome.places = survey.places;
  if (!options.signal.aborted) {
    await finishUpkeep(store).catch(reportUpkeepFailure);
    await updateFindings(store, options.signal).catch((error) => options.signal.aborted || reportJudgingFailure(error));
  }
  return outcome;
}

// Rollups only make answers faster, and the next import or server brings them up to date.
function reportUpkeepFailure(error: unknown): void {
  if (!isUnavailable(error)) say(`warning: Could not update the rollups: ${describeFailure(error)}`);
}

// The records are stored all the same, and the next import or server judges their days.
function reportJudgingFailure(error: unknown): void {
  say(`warning: Could not update the findings: ${describeFailure(error)}`);
}
