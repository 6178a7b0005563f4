import { spawnSync } from "node:child_process";
import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openPools } from "../../src/store/db/pools.ts";
import { connectionAttempts } from "../../src/store/db/tls.ts";
import { sampleLogs } from "../cli/support/records.ts";
import { execute } from "../support/database.ts";
import { openTestStore } from "../support/store.ts";
import { isInstalled, OwnServer } from "./support/server.ts";

const IS_ENCRYPTED = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

/** Each role is named for what the server accepts from it. */
const ACCESS_RULES = `hostssl all tls_only,owner 127.0.0.1/32 trust
hostnossl all plain_only 127.0.0.1/32 trust
hostssl all certified 127.0.0.1/32 cert
host all either 127.0.0.1/32 trust
host all postgres 127.0.0.1/32 trust
`;

// The server's certificate is self-signed, for the name localhost. HOME is where psql looks for root.crt.
const CASES: [url: string, outcome: "tls" | "plain" | "refused", env?: Record<string, string>][] = [
  ["tls_only@127.0.0.1", "tls"],
  ["either@127.0.0.1", "tls"],
  ["plain_only@127.0.0.1", "plain"],
  ["tls_only@127.0.0.1?sslmode=disable", "refused"],
  ["either@127.0.0.1?sslmode=disable", "plain"],
  ["either@127.0.0.1?sslmode=allow", "plain"],
  ["tls_only@127.0.0.1?sslmode=allow", "tls"],
  ["either@127.0.0.1?sslmode=prefer&sslrootcert=FOLDER/other.crt", "plain"],
  ["tls_only@127.0.0.1?sslmode=require", "tls"],
  ["plain_only@127.0.0.1?sslmode=require", "refused"],
  ["either@127.0.0.1?sslmode=require&sslrootcert=FOLDER/localhost.crt", "tls"],
  ["either@127.0.0.1?sslmode=require&sslrootcert=FOLDER/other.crt", "refused"],
  ["either@localhost?sslmode=verify-ca", "refused"],
  ["either@127.0.0.1?sslmode=verify-ca&sslrootcert=FOLDER/localhost.crt", "tls"],
  ["either@localhost?sslmode=verify-full", "refused"],
  ["either@localhost?sslmode=verify-full&sslrootcert=FOLDER/localhost.crt", "tls"],
  ["either@127.0.0.1?sslmode=verify-full&sslrootcert=FOLDER/localhost.crt", "refused"],
  ["either@localhost?sslmode=verify-full&sslrootcert=FOLDER/other.crt", "refused"],
  ["either@localhost?sslrootcert=system&sslmode=verify-full", "refused"],
  ["either@localhost?sslmode=verify-full", "tls", { HOME: "FOLDER/home" }],
  ["either@localhost", "tls", { PGSSLMODE: "verify-full", PGSSLROOTCERT: "FOLDER/localhost.crt" }],
  ["either@localhost", "refused", { PGSSLMODE: "verify-full" }],
  ["either@localhost?sslmode=disable", "plain", { PGSSLMODE: "require" }],
  ["certified@127.0.0.1?sslmode=require", "refused"],
  ["certified@127.0.0.1?sslmode=require&sslcert=FOLDER/certified.crt&sslkey=FOLDER/client.key", "tls"],
  ["either@127.0.0.1?sslmode=required", "refused"],
];

describe.runIf(process.platform !== "win32" && isInstalled("openssl", "version"))("a server with TLS", () => {
  let server: OwnServer;
  const inFolder = (name: string) => join(server.folder, name);

  beforeAll(async () => {
    server = await OwnServer.create();
    for (const name of ["localhost", "other", "certified"]) {
      const files = ["-keyout", `${name}.key`, "-out", `${name}.crt`];
      await server.run("openssl", "req", "-x509", "-nodes", "-newkey", "rsa:2048", "-subj", `/CN=${name}`, ...files);
    }
    await copyFile(inFolder("certified.key"), inFolder("client.key"));
    await mkdir(inFolder("home/.postgresql"), { recursive: true });
    await copyFile(inFolder("localhost.crt"), inFolder("home/.postgresql/root.crt"));
    for (const role of ["tls_only", "plain_only", "certified", "either"]) {
      await execute(server.url("postgres", "postgres"), `CREATE ROLE ${role} LOGIN`);
    }
    await writeFile(inFolder("data/pg_hba.conf"), ACCESS_RULES);
    await server.configure({
      ssl: "on",
      ssl_cert_file: "../localhost.crt",
      ssl_key_file: "../localhost.key",
      ssl_ca_file: "../certified.crt",
    });
    await server.stop();
    await server.start();
  });
  afterAll(() => server.remove());

  function fillIn(short: string, given: Record<string, string> = {}) {
    const fill = (text: string) => text.replaceAll("FOLDER", server.folder);
    const env = Object.entries({ HOME: "FOLDER", ...given }).map(([name, value]) => [name, fill(value)]);
    const url = `postgresql://${fill(short).replace(/\?|$/, `:${server.port}/postgres$&`)}`;
    return { url, env: Object.fromEntries(env) };
  }

  async function connect(short: string, given?: Record<string, string>) {
    const { url, env } = fillIn(short, given);
    const { pool } = await openPools(connectionAttempts(url, env), 1);
    const { rows } = await pool.query(IS_ENCRYPTED).finally(() => pool.end());
    return rows[0].ssl ? "tls" : "plain";
  }

  test.for(CASES)("%s is %s", async ([short, outcome, env]) => {
    expect(await connect(short, env).catch(() => "refused")).toBe(outcome);
  });

  test.runIf(isInstalled("psql"))("psql has the same outcomes", () => {
    for (const [short, outcome, given] of CASES) {
      const { url, env } = fillIn(short, given);
      const { stdout } = spawnSync("psql", ["-XAtc", IS_ENCRYPTED, url], { env: { ...env, PATH: process.env.PATH } });
      expect.soft({ t: "tls", f: "plain", "": "refused" }[String(stdout).trim()], short).toBe(outcome);
    }
  });

  test("a refusal names its cause", async () => {
    await expect(connect("either@localhost?sslmode=verify-full")).rejects.toThrow(/self.signed certificate/);
    await expect(connect("either@localhost?sslmode=on")).rejects.toThrow('sslmode is "on", but must be disable');
    await expect(connect("either@localhost?sslrootcert=typo.crt")).rejects.toThrow(/sslrootcert: .*typo\.crt/);
    await expect(connect("either@localhost?sslrootcert=system&sslmode=require")).rejects.toThrow("verify-full");
    await expect(connect("tls_only@localhost?sslrootcert=FOLDER/other.crt")).rejects.toThrow(
      /self.signed certificate.*; then: no pg_hba.conf entry/,
    );
  });

  test("the driver's own parameters keep their meaning", async () => {
    expect(await connect("either@localhost?sslmode=no-verify&sslrootcert=FOLDER/other.crt")).toBe("tls");
    expect(await connect("either@localhost?ssl=0")).toBe("plain");
    await expect(connect("either@localhost?ssl=true")).rejects.toThrow(/self.signed certificate/);
  });

  test("a store works without any sslmode", async () => {
    const api = await openTestStore(sampleLogs(20), await server.createDatabase());
    expect(await api.query("{ stats { count } }").finally(api.close)).toEqual({ stats: { count: 20 } });
  });
});
