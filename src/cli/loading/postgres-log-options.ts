import { Option } from "commander";
import type { PostgresLogOptions } from "../../ingest/pgaudit/reader.ts";
import type { CreateServerLogReader } from "../../ingest/server-log.ts";
import { checkOption } from "../failure.ts";

export function postgresLogOptions(): Option[] {
  return [
    new Option("--repo <name>", "the server's name; without it, each database is a repo"),
    new Option("--log-line-prefix <prefix>", "the server's log_line_prefix, if it is not a usual one"),
    new Option("--log-timezone <zone>", "the server's log_timezone, if its abbreviation has several meanings"),
  ].map((option) => option.helpGroup("For PostgreSQL's own log, with pgAudit:"));
}

/** An option that cannot be used is wrong usage, and is reported before the store is opened. */
export async function openPostgresLog(options: PostgresLogOptions): Promise<CreateServerLogReader> {
  const { postgresLog } = await import("../../ingest/pgaudit/reader.ts");
  checkOption("--log-line-prefix", () => postgresLog({ logLinePrefix: options.logLinePrefix }));
  checkOption("--log-timezone", () => postgresLog({ logTimezone: options.logTimezone }));
  return postgresLog(options);
}
