import { createHash } from "node:crypto";
import { isAuditMessage } from "../audit-row.ts";
import type { EntryFields, Origin } from "../entry.ts";

/** The entries that matter. `arrival` is no activity, but may be the only entry that names the client's host. */
export type EntryKind = "audit" | "error" | "arrival" | "login" | "failedLogin" | "logout";

/** The stderr form has no field that says that a session was still starting, so its messages must. */
const LOGIN_REFUSALS = new RegExp(
  [
    "authentication failed for user ",
    "^authentication with .* not supported",
    "^canceling authentication due to timeout",
    "^(?:no pg_hba.conf entry|pg_hba.conf rejects) ",
    "^connection requires a valid client certificate",
    "^no PostgreSQL user name specified",
    '^(?:role|database) ".*" (?:does not exist|is not permitted to log in|is not currently accepting connections)',
    "^permission denied (?:for database|to start WAL sender)",
    "^must be superuser or replication role",
    "^(?:too many connections for|sorry, too many clients|remaining connection slots are reserved)",
    "^the database system is ",
  ].join("|"),
  "s",
);

export function kindOf(fields: EntryFields): EntryKind | undefined {
  const { error_severity: severity, message } = fields;
  if (severity === "ERROR") return "error";
  if (severity === "FATAL" || severity === "PANIC") {
    if (fields.statement) return message.startsWith("terminating background worker") ? undefined : "error";
    const isStarting = fields.ps === "authentication" || fields.ps === "startup" || fields.state_code?.startsWith("28");
    return isStarting || LOGIN_REFUSALS.test(message) ? "failedLogin" : undefined;
  }
  // Any user can write any message with RAISE LOG. Unlike the real ones, it then has a context or a statement.
  if (fields.context || fields.statement) return undefined;
  if (isAuditMessage(message)) return "audit";
  if (message.startsWith("connection received: ")) return "arrival";
  if (/^(?:replication )?connection authorized: /.test(message)) return "login";
  return message.startsWith("disconnection: ") ? "logout" : undefined;
}

const ADDRESS = String.raw`host=(?<host>\S*)(?: port=(?<port>\d+))?$`;
const ENCRYPTION = String.raw`(?: SSL enabled \([^()]*\))?(?: GSS \(.{0,300}\))?`;
const NAMES = "user=(?<user>.{1,63}?)(?: database=(?<database>.{1,63}?))?";
const CLIENT_IN_MESSAGE: Partial<Record<EntryKind, RegExp>> = {
  arrival: new RegExp(`^connection received: ${ADDRESS}`),
  login: new RegExp(`authorized: ${NAMES}(?: application_name=(?<application>.{0,252}?))?${ENCRYPTION}$`, "s"),
  logout: new RegExp(String.raw`^disconnection: session time: \S+ ${NAMES}(?: database=)? ${ADDRESS}`, "s"),
  failedLogin:
    /(?:for host "(?<host>[^"]*)", user|from host "[^"]*", user|for user|role) "(?<user>.{1,63}?)"(?:, database "(?<database>.{1,63}?)")?(?:$|[,:] | does not| is not)/s,
};

/** Adds what the message says of the client, where the entry's own fields do not say it. */
export function withClientInMessage(origin: Origin, kind: EntryKind, message: string): Origin {
  const said = CLIENT_IN_MESSAGE[kind]?.exec(message)?.groups;
  if (!said) return origin;
  return {
    ...origin,
    user: origin.user ?? said.user,
    database: origin.database ?? said.database,
    host: origin.host ?? (said.host || undefined),
    port: origin.port ?? (said.port ? Number(said.port) : undefined),
    application: origin.application ?? (said.application || undefined),
  };
}

/** Only the first line counts, because a shipper may cut a message at a line break. */
export function digestOf({ message }: EntryFields): string {
  return createHash("sha256").update(message.split("\n", 1).join()).digest("hex").slice(0, 12);
}

export function isRefusal({ message, state_code }: EntryFields): boolean {
  return (
    state_code === "42501" ||
    /^(?:permission denied|must be (?:owner|superuser|member|a superuser|able to SET ROLE)|must have )/.test(message) ||
    /^(?:new row violates|query would be affected by) row-level security policy/.test(message)
  );
}
