import { execFile } from "node:child_process";
import { mkdir, mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "../../src/store/db/package-root.ts";

/** A new folder inside the package, from which compiled code finds its dependencies and migrations. */
export async function createBuildFolder(): Promise<string> {
  const cache = join(packageRoot, ".cache");
  await mkdir(cache, { recursive: true });
  return mkdtemp(join(cache, "test-build-"));
}

/** Compiles the source without checking types. A command then starts in less than half the time that tsx needs. */
export async function compileInto(folder: string): Promise<void> {
  const args = ["node_modules/typescript/bin/tsc", "--noCheck", "--noResolve", "--outDir", folder];
  await promisify(execFile)(process.execPath, args, { cwd: packageRoot });
}
