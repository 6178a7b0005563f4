import { type BigIntStats, constants, createReadStream, openSync, statSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { Socket } from "node:net";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";

export interface Source {
  /** Of a file, its absolute path: rejects are told apart by it, wherever the import was run. */
  name: string;
  /** In bytes as stored; unknown for a pipe or a followed file. */
  size: number | undefined;
  open(): AsyncIterable<Uint8Array>;
  /** Reads a file once more, while `open` is being read. A pipe has none. */
  readAgain?: () => AsyncIterable<Uint8Array>;
}

export interface FoundFile {
  path: string;
  /** Stays the same when the file is renamed. */
  identity: string;
  /** Unknown for a pipe or a device. */
  size: number | undefined;
  modified: bigint;
}

const STANDARD_INPUT = "-";
export const READ_BYTES = 256 * 1024;

/** The sources that paths name: files, folders searched to any depth, and `-`. Each comes once. */
export async function listSources(paths: string[]): Promise<Source[]> {
  const sources: Source[] = [];
  const seen = new Set<string>();
  for (const path of new Set(paths)) {
    if (path === STANDARD_INPUT) sources.push({ name: "standard input", size: undefined, open: () => process.stdin });
    else for await (const file of findFiles(path, seen)) sources.push(fileSource(file));
  }
  return sources;
}

function fileSource({ path, size }: FoundFile): Source {
  const open = (): Readable => {
    if (size !== undefined || !statSync(path).isFIFO()) return createReadStream(path, { highWaterMark: READ_BYTES });
    // Read as a file, a pipe that pauses would block a thread, and keep the process from ending.
    return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
  };
  return { name: resolve(path), size, open, ...(size !== undefined && { readAgain: open }) };
}

/** In the order of their names. In folders, hidden entries, pipes and dead links are passed over. */
export async function* findFiles(path: string, seen: Set<string>, isInFolder = false): AsyncGenerator<FoundFile> {
  try {
    const stats = await stat(path, { bigint: true });
    const identity = identify(stats);
    if (seen.has(identity)) return;
    seen.add(identity);

    if (stats.isDirectory()) {
      const names = (await readdir(path)).filter((name) => !name.startsWith(".")).sort();
      for (const name of names) yield* findFiles(join(path, name), seen, true);
    } else if (stats.isFile() || !isInFolder) {
      yield { path, identity, size: stats.isFile() ? Number(stats.size) : undefined, modified: stats.mtimeNs };
    }
  } catch (error) {
    if (!isInFolder || !isMissing(error)) throw error;
  }
}

export function identify({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ELOOP"].includes((error as NodeJS.ErrnoException).code ?? "");
}
