import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";

/** DuckDB on all cores, which is its default. */
export async function withDuckDb<T>(file: string, work: (duckdb: DuckDBConnection) => Promise<T>): Promise<T> {
  const instance = await DuckDBInstance.create(file, { autoinstall_known_extensions: "false" });
  const duckdb = await instance.connect();
  try {
    await duckdb.run("SET TimeZone = 'UTC'");
    return await work(duckdb);
  } finally {
    duckdb.closeSync();
    instance.closeSync();
  }
}
