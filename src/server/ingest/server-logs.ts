import { Sessions } from "../../ingest/pgaudit/activities/sessions.ts";
import { type PostgresLogOptions, postgresLog } from "../../ingest/pgaudit/reader.ts";
import type { CreateServerLogReader } from "../../ingest/server-log.ts";
import { badRequest } from "../http/refusal.ts";

export type ServerLogOfUrl = (url: URL) => CreateServerLogReader;

/** Reads PostgreSQL's own log in requests. A request's parameters take the place of the server's options. */
export function serverLogs(defaults: PostgresLogOptions = {}): ServerLogOfUrl {
  const sessions = new Sessions();
  return ({ searchParams }) => {
    const option = (name: keyof PostgresLogOptions): string | undefined => searchParams.get(name) ?? defaults[name];
    try {
      const options = {
        repo: option("repo"),
        logLinePrefix: option("logLinePrefix"),
        logTimezone: option("logTimezone"),
      };
      return postgresLog(options, sessions);
    } catch (error) {
      throw badRequest(400, `A parameter cannot be used: ${(error as Error).message}`);
    }
  };
}
