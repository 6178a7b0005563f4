import { randomBytes } from "node:crypto";
import pg from "pg";
import { openStore } from "../../src/store/store.ts";

/** A database that holds an empty store. Copying it takes a sixth of the time that migrating a new one does. */
export async function createStoreTemplate(serverUrl: string) {
  const name = `auditgraph_template_${randomBytes(8).toString("hex")}`;
  const client = new pg.Client(serverUrl);
  await client.connect();
  await client.query(`CREATE DATABASE ${name}`);
  const databaseUrl = Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
  await (await openStore({ databaseUrl })).close();
  // Copying files takes half the time, but also two checkpoints, which are slow on a server that waits for its disk.
  const { rows } = await client.query("SHOW fsync");
  const clauses = `TEMPLATE ${name} STRATEGY ${rows[0].fsync === "off" ? "FILE_COPY" : "WAL_LOG"}`;
  return { clauses, drop: () => client.query(`DROP DATABASE ${name}`).finally(() => client.end()) };
}
