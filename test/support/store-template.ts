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
  return { name, drop: () => client.query(`DROP DATABASE ${name}`).finally(() => client.end()) };
}
