import type { DuckDBConnection } from "@duckdb/node-api";
import type { Domain } from "../questions/variables.ts";
import type { Workspace } from "../workspace.ts";
import { withActivities } from "./table.ts";

const VALUES = {
  repo: "SELECT repo FROM activities",
  repoType: "SELECT repo_type FROM activities",
  identity: "SELECT identity FROM activities",
  group: "SELECT access_group FROM activities",
  label: "SELECT unnest(labels).label FROM activities",
  word: "SELECT unnest(regexp_extract_all(statement, '[A-Za-z_]{5,}')) FROM activities WHERE id % 97 = 1",
};

/** The span of the logs and the values in them, from which variables are drawn. */
export function readDomain(workspace: Workspace): Promise<Domain> {
  return workspace.keepJson("domain.json", () => withActivities(workspace, describe));
}

async function describe(duckdb: DuckDBConnection): Promise<Domain> {
  const span = await duckdb.runAndReadAll("SELECT epoch_ms(min(time)), epoch_ms(max(time)) FROM activities");
  const [first = 0, last = 0] = span.getRows().flat().map(Number);
  const values: Domain["values"] = {};
  for (const [name, source] of Object.entries(VALUES)) {
    const found = await duckdb.runAndReadAll(`SELECT DISTINCT * FROM (${source}) AS t(v) WHERE v <> '' ORDER BY v`);
    values[name] = found.getRows().flat().map(String);
  }
  return { first, last, values };
}
