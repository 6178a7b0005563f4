import { execFile, execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { appendFile, chown, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { initdbAccount, isRoot } from "../../../src/store/embedded/account.ts";
import { tryPort } from "../../../src/store/embedded/address.ts";

const PASSWORD = randomBytes(16).toString("hex");

const pgConfig = (option: string) => execFileSync("pg_config", [option], { encoding: "utf8" }).trim();
export const programPath = (name: string) => join(pgConfig("--bindir"), name);

export function isCitusInstalled(): boolean {
  try {
    return existsSync(join(pgConfig("--sharedir"), "extension/citus.control"));
  } catch {
    return false;
  }
}

/** A throwaway server on loopback, of the PostgreSQL that `pg_config` belongs to. */
export class Node {
  readonly port: number;
  readonly #folder: string;

  private constructor(folder: string, port: number) {
    this.#folder = folder;
    this.port = port;
  }

  static async create(settings: Record<string, string | number> = {}): Promise<Node> {
    const folder = await mkdtemp(join(tmpdir(), "auditgraph-node-"));
    await writeFile(join(folder, "password"), PASSWORD);
    if (isRoot) await chown(folder, initdbAccount.uid, initdbAccount.gid);
    const node = new Node(folder, await tryPort(0));
    await node.#run("initdb", "-N", "-Upostgres", "-Ascram-sha-256", "--pwfile=password", "-EUTF8", "--locale=C");
    const all = { listen_addresses: "127.0.0.1", port: node.port, unix_socket_directories: "", fsync: "off" };
    const lines = Object.entries({ ...all, ...settings }).map(([name, value]) => `${name} = '${value}'\n`);
    await appendFile(join(folder, "data/postgresql.conf"), lines.join(""));
    await node.start();
    return node;
  }

  get url(): string {
    return `postgresql://postgres:${PASSWORD}@127.0.0.1:${this.port}/postgres`;
  }

  start() {
    return this.#run("pg_ctl", "start", "--log=server.log");
  }

  crash() {
    return this.#run("pg_ctl", "stop", "--mode=immediate");
  }

  async remove(): Promise<void> {
    if (existsSync(join(this.#folder, "data/postmaster.pid"))) await this.crash();
    await rm(this.#folder, { recursive: true, force: true });
  }

  #run(program: string, ...args: string[]) {
    // PGPASSWORD is how the nodes of a cluster log in to each other.
    const env = { PATH: process.env.PATH, PGDATA: "data", PGPASSWORD: PASSWORD };
    return promisify(execFile)(programPath(program), args, { ...initdbAccount, cwd: this.#folder, env });
  }
}
