import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { openStore } from "../../src/store/store.ts";
import { Writer } from "../../src/store/writing/writer.ts";
import { record } from "../cli/support/records.ts";
import { createDatabase, execute } from "../support/database.ts";

const MIGRATIONS = readdirSync(new URL("../../drizzle", import.meta.url)).filter((name) => name.endsWith(".sql"));

async function emptyDatabase(options?): Promise<string> {
  const { url, drop } = await createDatabase(options);
  onTestFinished(drop);
  return url;
}

const openAndClose = async (databaseUrl: string) => (await openStore({ databaseUrl })).close();

/** Every schema, relation, function, type and extension, with the transaction that last changed it. */
function catalogOf(url: string) {
  return execute(
    url,
    `SELECT nspname AS schema, name, changed::text FROM (
       SELECT oid, '', xmin FROM pg_namespace
       UNION ALL SELECT relnamespace, relname, xmin FROM pg_class
       UNION ALL SELECT pronamespace, proname, xmin FROM pg_proc
       UNION ALL SELECT typnamespace, typname, xmin FROM pg_type
       UNION ALL SELECT extnamespace, extname, xmin FROM pg_extension
     ) AS objects(namespace, name, changed) JOIN pg_namespace ON oid = namespace
     WHERE nspname !~ '^pg_(toast|temp)' ORDER BY 1, 2, 3`,
  );
}

test("starts that race on an empty database all succeed, and each migration runs once", async () => {
  const url = await emptyDatabase();
  await Promise.all(Array.from({ length: 6 }, () => openAndClose(url)));
  expect(await execute(url, "SELECT FROM auditgraph.migrations")).toHaveLength(MIGRATIONS.length);
});

test("a store that is up to date opens without a write", async () => {
  const url = await emptyDatabase();
  await openAndClose(url);
  const readOnly = new URL(url);
  readOnly.searchParams.set("options", "-c default_transaction_read_only=on");
  await expect(execute(readOnly.href, "DELETE FROM auditgraph.tokens")).rejects.toThrow("read-only");
  await openAndClose(readOnly.href);
});

test("a store of a newer version is refused, untouched", async () => {
  const url = await emptyDatabase();
  await openAndClose(url);
  await execute(url, "UPDATE auditgraph.migrations SET created_at = created_at + 1 WHERE id = $1", [MIGRATIONS.length]);
  const state = async () => [await catalogOf(url), await execute(url, "SELECT xmin, * FROM auditgraph.migrations")];
  const before = await state();
  await expect(openAndClose(url)).rejects.toThrow("written by a newer version of auditgraph");
  expect(await state()).toEqual(before);
});

test("a database that is not UTF8 is refused, untouched", async () => {
  const clauses = "TEMPLATE template0 ENCODING LATIN1 LOCALE_PROVIDER libc LOCALE 'C'";
  const url = await emptyDatabase({ isCluster: false, clauses });
  const before = await catalogOf(url);
  await expect(openAndClose(url)).rejects.toThrow("The database's encoding is LATIN1, but must be UTF8.");
  expect(await catalogOf(url)).toEqual(before);
});

test("everything is in two schemas of its own, and tables of the same names elsewhere are left alone", async () => {
  const url = await emptyDatabase();
  await execute(url, "CREATE TABLE activities (theirs text); CREATE TABLE migrations (theirs text)");
  const before = await catalogOf(url);
  const store = await openStore({ databaseUrl: url });
  const counts = await new Writer(store).write("test", [{ kind: "activity", line: 1, text: record("a") }]);
  await store.close();

  expect(counts.imported).toBe(1);
  const others = (await catalogOf(url)).filter(({ schema }) => !["auditgraph", "auditgraph_views"].includes(schema));
  expect(others).toEqual(before);
});
