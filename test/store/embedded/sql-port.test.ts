import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { disableSqlPort, enableSqlPort } from "../../../src/store/embedded/index.ts";
import { acquire, existingDataDir, isRunning, privateFolder, query, startHolder } from "./support.ts";

async function occupy(port = 0) {
  const listener = createServer().listen(port, "127.0.0.1");
  await once(listener, "listening");
  onTestFinished(() => void listener.close());
  return { port: listener.address().port, free: () => once(listener.close(), "close") };
}

async function freePort() {
  const { port, free } = await occupy();
  await free();
  return port;
}

const LISTENS = "SELECT current_setting('listen_addresses') AS address";

describe.skipIf(process.platform === "win32")("the SQL port", () => {
  test("admits a login with its password and never the superuser, while holders carry on", async () => {
    const dataDir = await existingDataDir();
    const { connection } = await startHolder(dataDir);
    await query(connection, "CREATE ROLE reader LOGIN PASSWORD 'right'; ALTER ROLE auditgraph PASSWORD 'right'");
    const port = await freePort();
    await enableSqlPort(dataDir, port);
    expect(await query(connection, LISTENS)).toEqual([{ address: "127.0.0.1" }]);

    const logIn = (user, password) =>
      query({ host: "127.0.0.1", port, database: "auditgraph", user, password }, "SELECT user");
    expect(await logIn("reader", "right")).toEqual([{ user: "reader" }]);
    await expect(logIn("reader", "wrong")).rejects.toThrow("password authentication failed");
    await expect(logIn("auditgraph", "right")).rejects.toThrow("rejects connection");

    await disableSqlPort(dataDir);
    expect(await query(connection, LISTENS)).toEqual([{ address: "" }]);
  });

  test("leaves the server running for a holder that is slow to come back from the restart", async () => {
    const dataDir = await existingDataDir();
    const { connection, pid } = await startHolder(dataDir);
    process.kill(pid, "SIGSTOP");
    const resumed = sleep(2000).then(() => process.kill(pid, "SIGCONT"));
    onTestFinished(() => resumed);
    await enableSqlPort(dataDir, await freePort());
    expect(await query(connection, LISTENS)).toEqual([{ address: "127.0.0.1" }]);
  });

  test("is remembered, and the server starts without it while something else has it", async () => {
    const dataDir = await privateFolder();
    const port = await freePort();
    await enableSqlPort(dataDir, port);
    expect(isRunning(dataDir)).toBe(false);

    const otherListener = await occupy(port);
    const [server, [warning]] = await Promise.all([acquire(dataDir), once(process, "warning")]);
    expect(warning.message).toContain(`Port ${port} is in use`);
    expect(await query(server.connection, LISTENS)).toEqual([{ address: "" }]);
    await server.release();

    await otherListener.free();
    expect(await query((await acquire(dataDir)).connection, LISTENS)).toEqual([{ address: "127.0.0.1" }]);
  });

  test("refuses a port that is taken or out of range", async () => {
    const dataDir = await existingDataDir();
    const { port } = await occupy();
    await expect(enableSqlPort(dataDir, port)).rejects.toThrow(`Port ${port} is in use`);
    await expect(enableSqlPort(dataDir, 80)).rejects.toThrow("from 1024 to 65535, not 80");
  });
});
