import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import pg from "pg";
import { inject, onTestFinished } from "vitest";
import { acquireEmbeddedServer } from "../../../src/store/embedded/index.ts";
import { copyEmptyStore } from "../../support/data-folder.ts";

export const isRoot = process.getuid?.() === 0;
export const EVENTUALLY = { timeout: 60_000, interval: 100 };

/** A folder that only we can enter, removed after the test. */
export async function privateFolder() {
  const folder = await mkdtemp(join(tmpdir(), "auditgraph-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** For a test that is not about creating one. */
export async function existingDataDir() {
  const dataDir = await privateFolder();
  await copyEmptyStore(dataDir);
  return dataDir;
}

export async function acquire(dataDir) {
  const server = await acquireEmbeddedServer(dataDir);
  onTestFinished(() => server.release());
  return server;
}

/** Holds the server from another process, in a process group of its own as a terminal's job is. */
export async function startHolder(dataDir, options = {}) {
  const { node = process.execPath, args = [join(inject("buildFolder"), "holder.js")], ...rest } = options;
  const child = spawn(node, [...args, dataDir], { detached: true, stdio: ["pipe", "pipe", "inherit"], ...rest });
  const exited = once(child, "exit");
  const release = async () => {
    child.stdin.end();
    return (await exited)[0];
  };
  onTestFinished(async () => void (await release()));
  for await (const line of createInterface(child.stdout)) {
    return { connection: JSON.parse(line), pid: child.pid, exited, release };
  }
  throw new Error("The holder ended without a server.");
}

export async function query(connection, text) {
  const client = new pg.Client(connection);
  client.on("error", () => {});
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

export const lockFile = (dataDir) => join(dataDir, "postgres", "postmaster.pid");
export const isRunning = (dataDir) => existsSync(lockFile(dataDir));
export const serverPid = (dataDir) => Number.parseInt(readFileSync(lockFile(dataDir), "utf8"), 10);
