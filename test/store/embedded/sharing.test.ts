import { readdir, readFile, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  acquire,
  EVENTUALLY,
  existingDataDir,
  isRunning,
  lockFile,
  privateFolder,
  query,
  serverPid,
  startHolder,
} from "./support.ts";

const KEEP = "CREATE TABLE kept AS SELECT 42 AS answer";
const KEPT = "SELECT answer FROM kept";

describe("sharing", () => {
  test("the server outlives the process that started it, and stops when the last one leaves", async () => {
    const dataDir = await existingDataDir();
    const first = await startHolder(dataDir);
    const second = await acquire(dataDir);
    const pid = serverPid(dataDir);
    await query(first.connection, KEEP);

    expect(await first.release()).toBe(0);
    expect(await query(second.connection, KEPT)).toEqual([{ answer: 42 }]);
    expect(serverPid(dataDir)).toBe(pid);

    await second.release();
    expect(isRunning(dataDir)).toBe(false);
    expect(await query((await acquire(dataDir)).connection, KEPT)).toEqual([{ answer: 42 }]);
  });

  test("processes that race to create it get one server, and stop it when they leave together", async () => {
    const dataDir = await privateFolder();
    const holders = await Promise.all([startHolder(dataDir), startHolder(dataDir), acquire(dataDir), acquire(dataDir)]);
    await query(holders[0].connection, KEEP);
    for (const { connection } of holders) expect(await query(connection, KEPT)).toEqual([{ answer: 42 }]);

    await Promise.all(holders.map((holder) => holder.release()));
    expect(isRunning(dataDir)).toBe(false);
    expect((await readdir(dataDir)).sort()).toEqual([".s.PGSQL.5432", "postgres"]);
  });

  test("one that comes while the last one leaves gets a server that stays", async () => {
    const dataDir = await existingDataDir();
    let holder = await acquire(dataDir);
    for (let round = 0; round < 8; round++) {
      [holder] = await Promise.all([acquire(dataDir), holder.release()]);
      expect(await query(holder.connection, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
    }
  });
});

describe.skipIf(process.platform === "win32")("recovery", () => {
  test.for(["SIGINT", "SIGKILL"])("%s to the starter's process group spares the others", async (signal) => {
    const dataDir = await existingDataDir();
    const starter = await startHolder(dataDir);
    const other = await acquire(dataDir);
    const pid = serverPid(dataDir);

    process.kill(-starter.pid, signal);
    await starter.exited;
    await query(other.connection, KEEP);
    expect(serverPid(dataDir)).toBe(pid);

    await other.release();
    await expect.poll(() => isRunning(dataDir), EVENTUALLY).toBe(false);
  });

  test("the server stops when its last holder is killed", async () => {
    const dataDir = await existingDataDir();
    // From source, where the watchdog needs a loader too.
    const args = ["--import", "tsx", join(import.meta.dirname, "holder.ts")];
    process.kill(-(await startHolder(dataDir, { args })).pid, "SIGKILL");
    await expect.poll(() => isRunning(dataDir), EVENTUALLY).toBe(false);
  });

  test("holders restart a killed PostgreSQL by themselves, with what was committed", async () => {
    const dataDir = await existingDataDir();
    const holders = [await startHolder(dataDir), await acquire(dataDir)];
    await query(holders[0].connection, KEEP);

    for (let round = 0; round < 2; round++) {
      const pid = serverPid(dataDir);
      process.kill(pid, "SIGKILL");
      await expect.poll(() => serverPid(dataDir), EVENTUALLY).not.toBe(pid);
      await expect.poll(() => query(holders[1].connection, KEPT), EVENTUALLY).toEqual([{ answer: 42 }]);
    }
  });

  test("it starts after everything was killed, even when another program has the old process id", async () => {
    const dataDir = await existingDataDir();
    const holder = await startHolder(dataDir);
    await query(holder.connection, KEEP);
    process.kill(holder.pid, "SIGSTOP"); // or it would restart the server
    process.kill(serverPid(dataDir), "SIGKILL");
    process.kill(holder.pid, "SIGKILL");

    const otherDataDir = await existingDataDir();
    await acquire(otherDataDir);
    const lock = await readFile(lockFile(dataDir), "utf8");
    await writeFile(lockFile(dataDir), lock.replace(/^\d+/, String(serverPid(otherDataDir))));
    await utimes(lockFile(dataDir), 0, 0);

    expect(await query((await acquire(dataDir)).connection, KEPT)).toEqual([{ answer: 42 }]);
  });
});
