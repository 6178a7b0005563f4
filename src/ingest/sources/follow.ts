import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { addAbortSignal, type Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { FollowedFile, type Watch } from "./followed-file.ts";
import { Slots } from "./slots.ts";
import { type FoundFile, findFiles, isMissing, listSources, type Source } from "./sources.ts";

// Polling, because change events are lost on network and container file systems.
const POLL_INTERVAL_MS = 250;
const MAX_OPEN_FILES = 64;

/**
 * Gives a source for each file, now and as files appear, are rotated or are truncated. Each goes on as its file
 * grows, so read them concurrently, with `readLog`. It ends on abort, or at once if the paths are all pipes.
 */
export async function* followSources(paths: string[], signal: AbortSignal): AsyncIterable<Source> {
  const watched: string[] = [];
  for (const path of new Set(paths)) {
    const [first] = await listSources([path]);
    if (first && first.size === undefined) yield { ...first, open: () => untilAborted(first, signal) };
    else watched.push(path);
  }
  if (watched.length > 0) yield* followFiles(watched, signal);
}

async function* followFiles(paths: string[], signal: AbortSignal): AsyncGenerator<Source> {
  const ended = new AbortController();
  const waiting: (() => void)[] = [];
  const wake = (): void => {
    for (const resume of waiting.splice(0)) resume();
  };
  const watch: Watch = {
    signal: AbortSignal.any([signal, ended.signal]),
    slots: new Slots(MAX_OPEN_FILES),
    nextPoll: () => (ended.signal.aborted ? Promise.resolve() : new Promise((resume) => waiting.push(resume))),
  };

  const files = new Map<string, FollowedFile>();
  try {
    while (!signal.aborted) {
      const present = await poll(paths);
      for (const [identity, file] of files) {
        file.found = present.get(identity);
        if (file.isOver || !(file.found || file.hasReader)) files.delete(identity);
      }
      wake();
      for (const found of present.values()) {
        if (files.has(found.identity)) continue;
        const file = new FollowedFile(found, watch);
        files.set(found.identity, file);
        yield {
          name: resolve(found.path),
          size: undefined,
          open: () => file.read(),
          readAgain: () => createReadStream(file.found?.path ?? found.path),
        };
      }
      await sleep(POLL_INTERVAL_MS, undefined, { signal }).catch(() => {});
    }
  } finally {
    ended.abort();
    wake();
  }
}

async function poll(paths: string[]): Promise<Map<string, FoundFile>> {
  const present = new Map<string, FoundFile>();
  const seen = new Set<string>();
  for (const path of paths) {
    try {
      for await (const file of findFiles(path, seen)) present.set(file.identity, file);
    } catch (error) {
      // Between a rotation and the next write there is no file.
      if (!isMissing(error)) throw error;
    }
  }
  return present;
}

/** A pipe cannot be read again, so it ends as a file does: half a record is kept as a reject. */
async function* untilAborted(pipe: Source, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  try {
    yield* addAbortSignal(signal, pipe.open() as Readable);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
