import { accessSync, constants, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MEMORY_FOLDER = "/dev/shm";
const NEEDED_BYTES = 4 * 2 ** 30;

/** Linux's folder in memory, if it has room. Each database is hundreds of files, which a disk is slow to create. */
export function findMemoryFolder(): string | undefined {
  const probe = join(MEMORY_FOLDER, `auditgraph-probe-${process.pid}`);
  try {
    const { bavail, bsize } = statfsSync(MEMORY_FOLDER);
    if (bavail * bsize < NEEDED_BYTES) return undefined;
    // Tests run programs from their temporary folders, which some mounts forbid.
    writeFileSync(probe, "", { mode: 0o700, flag: "wx" });
    accessSync(probe, constants.X_OK);
    return MEMORY_FOLDER;
  } catch {
    return undefined;
  } finally {
    rmSync(probe, { force: true });
  }
}
