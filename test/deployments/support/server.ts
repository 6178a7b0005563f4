import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { appendFile, chown, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { initdbAccount, isRoot } from "../../../src/store/embedded/account.ts";
import { tryPort } from "../../../src/store/embedded/address.ts";
import { findPrograms } from "../../../src/store/embedded/programs.ts";
import { run, spawnOptions } from "../../../src/store/embedded/run.ts";
import { execute } from "../../support/database.ts";

/** The owner of each database here, who is no superuser. */
export const OWNER = "owner";

export function isInstalled(program: string, versionFlag = "--version"): boolean {
  try {
    execFileSync(program, [versionFlag], { stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}

/** A throwaway PostgreSQL on loopback, with the default settings that a company's server would have. */
export class OwnServer {
  #databases = 0;

  private constructor(
    readonly folder: string,
    readonly port: number,
    readonly programFolder: string,
  ) {}

  static async #inNewFolder(): Promise<OwnServer> {
    const folder = await mkdtemp(join(tmpdir(), "auditgraph-server-"));
    if (isRoot) await chown(folder, initdbAccount.uid >>> 0, initdbAccount.gid);
    const { initdb } = await findPrograms({ account: initdbAccount });
    return new OwnServer(folder, await tryPort(0), dirname(initdb));
  }

  static async create(): Promise<OwnServer> {
    const server = await OwnServer.#inNewFolder();
    await server.#runPostgres("initdb", "--no-sync", "-Upostgres", "-Atrust", "-EUTF8", "--locale=C");
    await server.configure({ listen_addresses: "127.0.0.1", unix_socket_directories: "", fsync: "off" });
    await server.start();
    await execute(server.url("postgres", "postgres"), `CREATE ROLE ${OWNER} LOGIN`);
    return server;
  }

  url(database: string, user = OWNER): string {
    return `postgresql://${user}@127.0.0.1:${this.port}/${database}`;
  }

  async createDatabase() {
    const name = `store${++this.#databases}`;
    await execute(this.url("postgres", "postgres"), `CREATE DATABASE ${name} OWNER ${OWNER}`);
    return { name, url: this.url(name), workers: [], drop: async () => {} };
  }

  /** Takes effect at the next start. */
  configure(settings: Record<string, string>): Promise<void> {
    const lines = Object.entries(settings).map(([name, value]) => `${name} = '${value}'\n`);
    return appendFile(join(this.folder, "data/postgresql.conf"), lines.join(""));
  }

  start() {
    return this.#runPostgres("pg_ctl", "start", "--log=server.log", `--options=-p ${this.port}`);
  }

  stop() {
    return this.#runPostgres("pg_ctl", "stop", "--mode=fast");
  }

  /** A standby that streams from this server, which is stopped for a moment to be copied. */
  async createReplica(): Promise<OwnServer> {
    const replica = await OwnServer.#inNewFolder();
    await this.stop();
    await this.run("cp", "-Rp", "data", replica.folder);
    await this.start();
    await writeFile(join(replica.folder, "data/standby.signal"), "");
    await replica.configure({ primary_conninfo: `host=127.0.0.1 port=${this.port} user=postgres` });
    await replica.start();
    return replica;
  }

  async remove(): Promise<void> {
    if (existsSync(join(this.folder, "data/postmaster.pid"))) await this.stop();
    await rm(this.folder, { recursive: true, force: true });
  }

  /** Runs a program in the server's folder, as the server's user. */
  run(program: string, ...args: string[]) {
    return run(program, args, spawnOptions(initdbAccount, this.folder));
  }

  #runPostgres(program: string, ...args: string[]) {
    return this.run(join(this.programFolder, program), "-D", "data", ...args);
  }
}
