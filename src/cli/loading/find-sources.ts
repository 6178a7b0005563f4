import { listSources, type Source } from "../../ingest/sources/sources.ts";
import { describeFailure } from "../failure.ts";
import { say } from "../output/terminal.ts";

/** Like listSources, but a path that cannot be listed becomes a source that cannot be read, so the others still load. */
export async function findSources(paths: string[]): Promise<Source[]> {
  const found: Source[][] = [];
  for (const path of new Set(paths)) {
    const sources = await listSources([path]).catch((error: unknown) => [unreadable(path, error)]);
    if (sources.length === 0) say(`${path}: no files found.`);
    found.push(sources);
  }
  return found.flat();
}

function unreadable(name: string, error: unknown): Source {
  const isMissing =
    (error as NodeJS.ErrnoException).code === "ENOENT" && (error as NodeJS.ErrnoException).path === name;
  return {
    name,
    size: 0,
    open: () => {
      throw new Error(isMissing ? "no such file or folder" : describeFailure(error));
    },
  };
}
