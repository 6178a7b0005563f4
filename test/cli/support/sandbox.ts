import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openStore, type Store } from "../../../src/store/store.ts";
import { copyEmptyStore } from "../../support/data-folder.ts";
import { createDatabase, createStoreDatabase } from "../../support/database.ts";
import { openTestStore } from "../../support/store.ts";
import { MAIN, Running } from "./process.ts";

/** A working folder and a store for one test, in which the real command runs. */
export class Sandbox {
  readonly folder: string;
  readonly dataDir: string;
  readonly env: Record<string, string | undefined>;

  private constructor(folder: string, databaseUrl: string | undefined) {
    this.folder = folder;
    this.dataDir = join(folder, "data");
    const PATH = `${join(folder, "bin")}${delimiter}${process.env.PATH}`;
    this.env = { PATH, PORT: "0", AUDITGRAPH_DATA_DIR: this.dataDir, DATABASE_URL: databaseUrl };
    const words = [process.execPath, MAIN].map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
    this.write("bin/auditgraph", `#!/bin/sh\nexec ${words.join(" ")} "$@"\n`, 0o755);
  }

  /** With a database on the test run's server. A blank one has not been migrated. */
  static async create({ isBlank = false } = {}): Promise<Sandbox> {
    const database = await (isBlank ? createDatabase() : createStoreDatabase());
    onTestFinished(database.drop);
    return new Sandbox(await temporaryFolder(), database.url);
  }

  /** With a database that holds these records, rolled up. Quicker than an import, for a test of another command. */
  static async loaded(records: string[]): Promise<Sandbox> {
    const api = await openTestStore(records);
    onTestFinished(api.close);
    await api.refresh();
    return new Sandbox(await temporaryFolder(), api.url);
  }

  /** With an embedded server of its own, which the test may kill. */
  static async embedded(): Promise<Sandbox> {
    const box = await Sandbox.withoutStore();
    await copyEmptyStore(box.dataDir);
    return box;
  }

  /** Its data folder does not exist until a command creates it. */
  static async withoutStore(): Promise<Sandbox> {
    return new Sandbox(await temporaryFolder(), undefined);
  }

  write(name: string, content: string | Buffer | string[], mode?: number): string {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, Array.isArray(content) ? asLines(content) : content, { mode });
    return path;
  }

  start(...args: string[]): Running {
    return new Running(process.execPath, [MAIN, ...args], this.folder, this.env);
  }

  shell(script: string): Running {
    return new Running("sh", ["-ec", script], this.folder, this.env);
  }

  run(...args: string[]) {
    const running = this.start(...args);
    running.child.stdin.end();
    return running.ended;
  }

  /** The standard output of a command that must succeed. */
  async output(...args: string[]): Promise<string> {
    const { status, stdout, stderr } = await this.run(...args);
    expect(status, stderr).toBe(0);
    return stdout;
  }

  async json(...args: string[]) {
    return JSON.parse(await this.output(...args));
  }

  /** The store, opened in the test's own process until the test ends. */
  async open(): Promise<Store> {
    const { DATABASE_URL: databaseUrl, AUDITGRAPH_DATA_DIR: dataDir = this.dataDir } = this.env;
    const store = await openStore(databaseUrl ? { databaseUrl } : { dataDir });
    onTestFinished(store.close);
    return store;
  }

  /** Signals this sandbox's own embedded server: SIGINT shuts it down, SIGKILL crashes it. */
  signalPostgres(signal: "SIGINT" | "SIGKILL"): void {
    process.kill(Number.parseInt(readFileSync(join(this.dataDir, "postgres/postmaster.pid"), "utf8"), 10), signal);
  }
}

export function asLines(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

async function temporaryFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "auditgraph-cli-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
