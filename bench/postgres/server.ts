import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { acquireEmbeddedServer } from "../../src/store/embedded/index.ts";

/** An embedded server for a peer: the same binaries and settings as ours. */
export async function withPostgres<T>(
  dataDir: string,
  work: (client: pg.Client, connection: pg.ClientConfig) => Promise<T>,
): Promise<T> {
  const server = await acquireEmbeddedServer(dataDir);
  const client = new pg.Client(server.connection);
  try {
    await client.connect();
    return await work(client, server.connection);
  } finally {
    await client.end();
    await server.release();
  }
}

/** Runs a COPY … FROM STDIN on a file, and gives the number of rows. */
export async function copyFile(client: pg.Client, statement: string, file: string): Promise<number> {
  const copy = client.query(copyFrom(statement));
  await pipeline(createReadStream(file, { highWaterMark: 2 ** 20 }), copy);
  return copy.rowCount;
}
