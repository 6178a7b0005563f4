import { randomBytes } from "node:crypto";
import pg from "pg";
import { inject, vi } from "vitest";

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** A fresh database on the server of this test run; with CITUS_URL, on every node of the cluster. */
export async function createDatabase(): Promise<TestDatabase> {
  const name = `auditgraph_test_${randomBytes(8).toString("hex")}`;
  const server = new URL(inject("serverUrl"));
  const workers = process.env.CITUS_URL ? await findWorkers(server) : [];
  const nodes = [server, ...workers];
  const inDatabase = (node: URL) => Object.assign(new URL(node), { pathname: `/${name}` });

  for (const node of nodes) await execute(node, `CREATE DATABASE ${name}`);
  if (process.env.CITUS_URL) await formCluster(inDatabase(server), workers.map(inDatabase));
  return {
    url: inDatabase(server).href,
    async drop() {
      for (const node of nodes) await dropDatabase(node, name);
    },
  };
}

/** Tries again, since only a superuser may force out an autovacuum worker that happens to be there. */
async function dropDatabase(node: URL, name: string): Promise<void> {
  await vi.waitFor(() => execute(node, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`), { timeout: 60_000 });
}

async function findWorkers(coordinator: URL): Promise<URL[]> {
  const rows = await execute(
    coordinator,
    "SELECT nodename, nodeport FROM pg_dist_node WHERE groupid <> 0 AND isactive",
  );
  if (rows.length === 0) throw new Error("CITUS_URL names a coordinator that has no workers in pg_dist_node.");
  return rows.map((row) => Object.assign(new URL(coordinator), { hostname: row.nodename, port: row.nodeport }));
}

/** Citus keeps its list of nodes in each database. */
async function formCluster(coordinator: URL, workers: URL[]): Promise<void> {
  const address = (node: URL) => [node.hostname, Number(node.port || 5432)];
  for (const node of [coordinator, ...workers]) await execute(node, "CREATE EXTENSION citus");
  await execute(coordinator, "SELECT citus_set_coordinator_host($1, $2)", address(coordinator));
  for (const worker of workers) await execute(coordinator, "SELECT citus_add_node($1, $2)", address(worker));
}

async function execute(url: URL, text: string, values?: unknown[]) {
  const client = new pg.Client(url.href);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
