import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { appendFile, chmod, mkdir, readdir, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { acquire, existingDataDir, isRoot, privateFolder, query } from "./support.ts";

test("it is durable, speaks UTF-8, sorts by code point, and has no TCP port", async () => {
  const { connection } = await acquire(await privateFolder());
  const [settings] = await query(
    connection,
    `SELECT current_setting('fsync') AS fsync, current_setting('synchronous_commit') AS commit,
            current_setting('listen_addresses') AS listens, current_setting('jit') AS jit,
            pg_encoding_to_char(encoding) AS encoding, datcollate AS locale
     FROM pg_database WHERE datname = current_database()`,
  );
  const listens = process.platform === "win32" ? "127.0.0.1" : "";
  expect(settings).toEqual({ fsync: "on", commit: "on", listens, jit: "off", encoding: "UTF8", locale: "C" });
});

test("a path that is too long for a socket, or awkward in a shell, works", async () => {
  const dataDir = join(await privateFolder(), "it's $HOME, déjà & more", "x".repeat(150));
  const server = await acquire(dataDir);
  expect(await query(server.connection, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
  await server.release();
  expect(existsSync(server.connection.host)).toBe(false);
});

test("folders that it did not create keep their owner and permissions", async () => {
  const parent = await privateFolder();
  const dataDir = join(parent, "data");
  await mkdir(dataDir, { mode: 0o750 });
  const permissions = async () =>
    (await Promise.all([stat(parent), stat(dataDir)])).map(({ mode, uid, gid }) => [mode, uid, gid]);
  const before = await permissions();
  await acquire(dataDir);
  expect(await permissions()).toEqual(before);
});

test.runIf(isRoot && process.platform === "linux")("other users cannot reach it, not even nobody", async () => {
  const dataDir = await privateFolder();
  await chmod(dataDir, 0o755);
  await acquire(dataDir);
  const script = `require("net").connect(process.argv[1])
    .on("connect", () => { console.log("connected"); process.exit(); }).on("error", (error) => console.log(error.code))`;
  // The running program, which is within reach wherever Node.js is installed.
  const connectAs = (id) =>
    spawnSync("/proc/self/exe", ["-e", script, join(dataDir, ".s.PGSQL.5432")], { uid: id, gid: id, cwd: "/", env: {} })
      .stdout.toString()
      .trim();
  expect([0, 1000, 65534].map(connectAs)).toEqual(["connected", "EACCES", "EACCES"]);
});

test("data of a major version that the machine lacks is refused, untouched", async () => {
  const dataDir = await privateFolder();
  await mkdir(join(dataDir, "postgres"));
  await writeFile(join(dataDir, "postgres", "PG_VERSION"), "77\n");
  await expect(acquire(dataDir)).rejects.toThrow(/PostgreSQL 77, which was not found|this data folder needs 77/);
  expect(await readdir(dataDir, { recursive: true })).toEqual(["postgres", join("postgres", "PG_VERSION")]);
});

test("a data folder that cannot be made is named in the error", async () => {
  const file = join(await privateFolder(), "file");
  await writeFile(file, "");
  await expect(acquire(join(file, "data"))).rejects.toThrow(`Cannot keep data in ${join(file, "data")}`);
});

test("a server that cannot start says why", async () => {
  const dataDir = await existingDataDir();
  await appendFile(join(dataDir, "postgres", "postgresql.conf"), "no_such_setting = 1\n");
  await expect(acquire(dataDir)).rejects.toThrow(/did not start:[\s\S]*no_such_setting/);
});
