import { createReadStream, type Stats } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";

export interface Source {
  name: string;
  /** In bytes as stored; unknown for a pipe or a followed file. */
  size: number | undefined;
  open(): AsyncIterable<Uint8Array>;
}

export const STANDARD_INPUT = "-";
export const READ_BYTES = 256 * 1024;

/** The files that paths name, folders searched to any depth, in the order of their names. */
export async function listSources(paths: string[]): Promise<Source[]> {
  const sources: Source[] = [];
  const seen = new Set<string>();
  for (const path of new Set(paths)) {
    if (path === STANDARD_INPUT) sources.push({ name: "standard input", size: undefined, open: () => process.stdin });
    else for await (const file of walk(path, seen)) sources.push(fileSource(file));
  }
  return sources;
}

export interface FoundFile {
  path: string;
  stats: Stats;
}

function fileSource({ path, stats }: FoundFile): Source {
  return {
    name: path,
    size: stats.isFile() ? stats.size : undefined,
    open: () => createReadStream(path, { highWaterMark: READ_BYTES }),
  };
}

async function* walk(path: string, seen: Set<string>): AsyncIterable<FoundFile> {
  const stats = await stat(path);
  const identity = `${stats.dev}:${stats.ino}`;
  if (seen.has(identity)) return;
  seen.add(identity);
  if (!stats.isDirectory()) return yield { path, stats };
  for (const name of (await readdir(path)).sort()) yield* walk(join(path, name), seen);
}
