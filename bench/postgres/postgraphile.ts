import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import pg from "pg";
import { postgraphile } from "postgraphile";

const require = createRequire(import.meta.url);

export async function withPostGraphile<T>(connection: pg.ClientConfig, work: (url: string) => Promise<T>): Promise<T> {
  const pool = new pg.Pool({ ...connection, options: "-c TimeZone=UTC" });
  const appendPlugins = [require("postgraphile-plugin-connection-filter"), require("@graphile/pg-aggregates").default];
  const server = createServer(postgraphile(pool, "public", { appendPlugins, disableQueryLog: true }));
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await work(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close().closeAllConnections();
    await pool.end();
  }
}
