// Runs the workload on a real server with pgAudit. Run this file to write the logs in recorded/ again.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { runWorkload } from "./workload.ts";

const DEBIAN = "/usr/lib/postgresql/15";
const EXTENSIONS = { stderr: "log", csvlog: "csv", jsonlog: "json" };

export type Form = keyof typeof EXTENSIONS;
export const FORMS = Object.keys(EXTENSIONS) as Form[];
export const hasPgaudit = existsSync(`${DEBIAN}/lib/pgaudit.so`);

const readForms = (read: (extension: string) => Buffer) =>
  Object.fromEntries(FORMS.map((form) => [form, read(EXTENSIONS[form]).toString()])) as Record<Form, string>;
const recordedPath = (extension: string) => join(import.meta.dirname, "recorded", `postgresql.${extension}.gz`);

export const recordedLogs = () => readForms((extension) => gunzipSync(readFileSync(recordedPath(extension))));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** The server refuses to run as root. */
function account() {
  const id = (flag: string) => Number(execFileSync("id", [flag, "postgres"]));
  return process.getuid?.() === 0 ? { uid: id("-u"), gid: id("-g") } : {};
}

/** Gives what the server logged during the work, in each form. */
export async function logsOfRealServer(work = runWorkload) {
  const folder = mkdtempSync(join(tmpdir(), "pgaudit-"));
  const data = join(folder, "data");
  const options = { ...account(), cwd: folder };
  const port = await freePort();
  const settings = {
    port,
    listen_addresses: "127.0.0.1",
    unix_socket_directories: "",
    fsync: "off",
    autovacuum: "off",
    shared_preload_libraries: "pgaudit",
    "pgaudit.log_relation": "on",
    logging_collector: "on",
    log_destination: FORMS.join(),
    log_filename: "postgresql.log",
    log_rotation_size: 0,
    log_line_prefix: "%m [%p] %q%u@%d ",
    log_timezone: "Europe/Berlin",
    log_connections: "on",
    log_disconnections: "on",
  };
  try {
    chmodSync(folder, 0o777);
    execFileSync(
      `${DEBIAN}/bin/initdb`,
      ["-D", data, ..."-U postgres -A trust -E UTF8 --locale C -N".split(" ")],
      options,
    );
    writeFileSync(
      join(data, "pg_hba.conf"),
      "host all locked 127.0.0.1/32 password\nhost all all 127.0.0.1/32 trust\n",
    );
    const flags = Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
    const server = spawn(`${DEBIAN}/bin/postgres`, ["-D", data, ...flags], { ...options, stdio: "ignore" });
    const exited = once(server, "exit");
    const read = (extension: string) => readFileSync(join(data, "log", `postgresql.${extension}`));
    const hasLogged = async (message: string) => {
      for (let tries = 0; tries < 1200; tries++, await sleep(50)) {
        if (existsSync(join(data, "log", "postgresql.json")) && read("json").includes(message)) return;
      }
      throw new Error(`The server did not log "${message}".`);
    };
    try {
      await hasLogged("ready to accept connections");
      await work(port, `${DEBIAN}/bin/pgbench`);
    } finally {
      server.kill("SIGTERM");
      await exited;
    }
    await hasLogged("database system is shut down");
    return readForms(read);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === import.meta.filename) {
  const logs = await logsOfRealServer();
  for (const form of FORMS) writeFileSync(recordedPath(EXTENSIONS[form]), gzipSync(logs[form]));
}
