import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import type { TestProject } from "vitest/node";
import { acquireEmbeddedServer } from "../../src/store/embedded/index.ts";
import { compileInto, createBuildFolder } from "./compile.ts";
import { createStoreTemplate } from "./store-template.ts";

declare module "vitest" {
  interface ProvidedContext {
    serverUrl: string;
    buildFolder: string;
    storeTemplate: string | undefined;
  }
}

/** Chooses the server of this test run: a Citus cluster, the user's PostgreSQL, or an embedded one of its own. */
export default async function setup(project: TestProject) {
  const { CITUS_URL, TEST_DATABASE_URL } = process.env;
  const given = CITUS_URL || TEST_DATABASE_URL;
  const server = given ? { url: given, stop: async () => {} } : await startEmbedded();
  project.provide("serverUrl", server.url);
  // A copy of a distributed store would still point at the shards of the original.
  const template = CITUS_URL ? undefined : await createStoreTemplate(server.url);
  project.provide("storeTemplate", template?.name);

  const buildFolder = await createBuildFolder();
  await compileInto(buildFolder);
  project.onTestsRerun(() => compileInto(buildFolder));
  project.provide("buildFolder", buildFolder);

  return async () => {
    await rm(buildFolder, { recursive: true, force: true });
    await template?.drop();
    await server.stop();
    if (!CITUS_URL) console.log("The Citus cluster was not tested: CITUS_URL is not set.");
  };
}

async function startEmbedded() {
  const dataDir = await mkdtemp(join(tmpdir(), "auditgraph-test-"));
  const { connection, release } = await acquireEmbeddedServer(dataDir);
  const client = new pg.Client(connection);
  await client.connect();
  await client.query("ALTER SYSTEM SET fsync = off"); // the data lives for one run
  await client.query("SELECT pg_reload_conf()");
  await client.end();
  return {
    url: `postgresql://${client.user}@${encodeURIComponent(client.host)}:${client.port}/${client.database}`,
    async stop() {
      await release();
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
