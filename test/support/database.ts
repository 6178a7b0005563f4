import { randomBytes } from "node:crypto";
import pg from "pg";
import { inject, vi } from "vitest";

export interface TestDatabase {
  url: string;
  /** The same database on each worker of the cluster. */
  workers: string[];
  drop(): Promise<void>;
}

interface Options {
  /** False leaves a cluster's database plain, until `formCluster`. */
  isCluster?: boolean;
  /** Of CREATE DATABASE. */
  clauses?: string;
}

/** A fresh database on the server of this test run; with CITUS_URL, on every node of the cluster. */
export async function createDatabase({ isCluster = true, clauses = "" }: Options = {}): Promise<TestDatabase> {
  const name = `auditgraph_test_${randomBytes(8).toString("hex")}`;
  const server = inject("serverUrl");
  const workers = process.env.CITUS_URL ? await findWorkers(server) : [];
  const nodes = [server, ...workers];
  const inDatabase = (node: string) => Object.assign(new URL(node), { pathname: `/${name}` }).href;

  for (const node of nodes) await execute(node, `CREATE DATABASE ${name} ${clauses}`);
  if (process.env.CITUS_URL && isCluster) await formCluster(inDatabase(server), workers.map(inDatabase));
  return {
    url: inDatabase(server),
    workers: workers.map(inDatabase),
    async drop() {
      for (const node of nodes) await dropDatabase(node, name);
    },
  };
}

/** A fresh database for a store, which is migrated already where that saves time. */
export function createStoreDatabase(): Promise<TestDatabase> {
  return createDatabase({ clauses: inject("storeTemplateClauses") });
}

/** Tries again, since only a superuser may force out an autovacuum worker that happens to be there. */
async function dropDatabase(node: string, name: string): Promise<void> {
  await vi.waitFor(() => execute(node, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`), { timeout: 60_000 });
}

async function findWorkers(coordinator: string): Promise<string[]> {
  const rows = await execute(
    coordinator,
    "SELECT nodename, nodeport FROM pg_dist_node WHERE groupid <> 0 AND isactive",
  );
  if (rows.length === 0) throw new Error("CITUS_URL names a coordinator that has no workers in pg_dist_node.");
  return rows.map((row) => Object.assign(new URL(coordinator), { hostname: row.nodename, port: row.nodeport }).href);
}

function addressOf(node: string) {
  const { hostname, port } = new URL(node);
  return [hostname, Number(port || 5432)];
}

/** Citus keeps its list of nodes in each database. */
export async function formCluster(coordinator: string, workers: string[]): Promise<void> {
  await execute(coordinator, "CREATE EXTENSION citus");
  await execute(coordinator, "SELECT citus_set_coordinator_host($1, $2)", addressOf(coordinator));
  for (const worker of workers) await addWorker(coordinator, worker);
}

export async function addWorker(coordinator: string, worker: string): Promise<void> {
  await execute(worker, "CREATE EXTENSION citus");
  // Tries again, since this also copies roles, which the databases of other tests may be copying too.
  await vi.waitFor(() => execute(coordinator, "SELECT citus_add_node($1, $2)", addressOf(worker)), {
    timeout: 120_000,
  });
}

/** On a connection of its own. */
export async function execute(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
