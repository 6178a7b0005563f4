import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import type { TestProject } from "vitest/node";
import { acquireEmbeddedServer } from "../../src/store/embedded/index.ts";
import { bundleInto, createBuildFolder } from "./compile.ts";
import { findMemoryFolder } from "./memory-folder.ts";
import { createStoreTemplate } from "./store-template.ts";

declare module "vitest" {
  interface ProvidedContext {
    serverUrl: string;
    buildFolder: string;
    /** For what tests share until the source changes. */
    scratchFolder: string;
    storeTemplateClauses: string | undefined;
  }
}

const remove = (folder: string) => rm(folder, { recursive: true, force: true });

export default async function setup(project: TestProject) {
  // Workers, and the programs that they start, inherit it.
  process.env.TMPDIR ||= findMemoryFolder() ?? tmpdir();
  const buildFolder = await createBuildFolder();
  const scratchFolder = await mkdtemp(join(tmpdir(), "auditgraph-scratch-"));
  const [server] = await Promise.all([prepareServer(), bundleInto(buildFolder)]);
  project.provide("serverUrl", server.url);
  project.provide("storeTemplateClauses", server.storeTemplateClauses);
  project.provide("buildFolder", buildFolder);
  project.provide("scratchFolder", scratchFolder);
  project.onTestsRerun(async () => {
    await remove(scratchFolder);
    await mkdir(scratchFolder, { mode: 0o700 });
    await bundleInto(buildFolder);
  });

  return async () => {
    await Promise.all([remove(buildFolder), remove(scratchFolder), server.stop()]);
    if (!process.env.CITUS_URL) console.log("The Citus cluster was not tested: CITUS_URL is not set.");
  };
}

/** Chooses the server of this test run: a Citus cluster, the user's PostgreSQL, or an embedded one of its own. */
async function prepareServer() {
  const { CITUS_URL, TEST_DATABASE_URL } = process.env;
  const given = CITUS_URL || TEST_DATABASE_URL;
  const server = given ? { url: given, stop: async () => {} } : await startEmbedded();
  // A copy of a distributed store would still point at the shards of the original.
  const template = CITUS_URL ? undefined : await createStoreTemplate(server.url);
  return {
    url: server.url,
    storeTemplateClauses: template?.clauses,
    async stop() {
      await template?.drop();
      await server.stop();
    },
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
      await remove(dataDir);
    },
  };
}
