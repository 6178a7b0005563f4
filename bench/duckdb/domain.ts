import type { DuckDBConnection } from "@duckdb/node-api";
import { BOUND_PERCENTILES } from "../drawn/conditions.ts";
import { DIMENSIONS, NUMBERS } from "../drawn/vocabulary.ts";
import type { Domain } from "../questions/variables.ts";
import type { Workspace } from "../workspace.ts";
import { withActivities } from "./table.ts";

const SAMPLE = 1000;

export function readDomain(workspace: Workspace): Promise<Domain> {
  return workspace.keepJson("domain.json", () => withActivities(workspace, describe));
}

async function describe(duckdb: DuckDBConnection): Promise<Domain> {
  const read = async (query: string): Promise<string[]> =>
    (await duckdb.runAndReadAll(query)).getRows().flat().map(String);
  const sample = (rows: string, by: string): Promise<string[]> =>
    read(`SELECT item FROM (${rows}) WHERE item <> '' ORDER BY hash(${by}), item LIMIT ${SAMPLE}`);

  const [first = 0, last = 0] = (await read("SELECT epoch_ms(min(time)), epoch_ms(max(time)) FROM activities")).map(
    Number,
  );
  const statements = await sample("SELECT id, statement AS item FROM activities", "id");
  const domain: Domain = { first, last, samples: {}, bounds: {}, statements };
  for (const { name, column, isList } of DIMENSIONS) {
    const rows = `SELECT id, ${isList ? `unnest(${column})` : column} AS item FROM activities`;
    domain.samples[name] = {
      common: await sample(rows, "id"),
      any: await sample(`SELECT DISTINCT item FROM (${rows})`, "item"),
    };
  }
  for (const { name, column } of NUMBERS) {
    const shares = BOUND_PERCENTILES.map((percent) => percent / 100);
    domain.bounds[name] = (await read(`SELECT unnest(quantile_disc(${column}, [${shares}])) FROM activities`)).map(
      Number,
    );
  }
  return domain;
}
