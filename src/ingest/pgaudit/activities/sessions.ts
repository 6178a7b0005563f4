import { RecentMap } from "../../../model/recent-map.ts";
import type { AuditRow } from "../audit-row.ts";
import { type LogEntry, type Origin, splitSessionId } from "../entry.ts";
import { formatTime, MICROS_PER_SECOND } from "../log-time.ts";
import type { EntryKind } from "./events.ts";
import type { Repetitions } from "./repetitions.ts";

/** What is known of a connection at one moment. It is replaced, never changed, because activities share it. */
export interface LoggedConnection {
  readonly id: string;
  /** Missing if the log has neither a session id nor this connection's login. */
  readonly time?: string;
  readonly user?: string;
  readonly database?: string;
  readonly host?: string;
  readonly port?: number;
  readonly application?: string;
}

export interface Session {
  connection: LoggedConnection;
  /** The start of its activities' ids. It holds only what every entry says, so it does not depend on a cut. */
  readonly idPrefix: string;
  /** When its first line was logged, if that was seen. */
  readonly openedAt: number | undefined;
  isClosed: boolean;
  lastTime: number;
  lastAudit?: { statementId: number; substatementId: number; statementTime: number };
  repetitions?: Repetitions;
  /** An error whose STATEMENT line may come in the next file or request. */
  errorWithoutStatement?: LogEntry;
}

/** pgAudit writes the entries of one statement at once, so they lie within this time even on a stalled machine. */
export const STATEMENT_SPREAD = 5 * MICROS_PER_SECOND;
/** ALTER TABLE logs what it drops before it rewrites the table, and the rest afterwards. */
const DDL_SPREAD = 3600 * MICROS_PER_SECOND;
/** Holds the 25,000 to 50,000 sessions that logged last. */
const MEGABYTES = 8;

/** Remembers, across the files and requests of one run, which connection each server process has. */
export class Sessions {
  readonly #sessions = new RecentMap<Session>(MEGABYTES);

  find(scope: string, origin: Origin): Session | undefined {
    return this.#sessions.get(`${scope}\n${origin.sessionId ?? origin.pid}`);
  }

  /** The entry's session, with what the entry adds to its connection. `scope` tells servers apart. */
  enter(
    scope: string,
    repo: string | undefined,
    origin: Origin,
    time: number,
    kind: EntryKind,
    audit?: AuditRow,
  ): Session {
    const earlier = this.find(scope, origin);
    const goesOn = earlier && (origin.sessionId || isSameConnection(earlier, origin, time, kind, audit));
    const session = goesOn ? earlier : open(repo, origin, time, kind, earlier);
    if (!goesOn) this.#sessions.set(copy(`${scope}\n${origin.sessionId ?? origin.pid}`), session);
    session.connection = withOrigin(session.connection, origin);
    // The login's time names the connection, because a cut can fall between it and the arrival.
    if (kind === "login" && !origin.sessionId) {
      session.connection = { ...session.connection, id: `${session.idPrefix}${time / 1000}`, time: formatTime(time) };
    }
    if (kind === "logout" || kind === "failedLogin") session.isClosed = true;
    return session;
  }
}

/** Without session ids, a process id that is used again must be noticed. */
function isSameConnection(session: Session, origin: Origin, time: number, kind: EntryKind, audit?: AuditRow): boolean {
  const { connection, lastAudit, lastTime, openedAt } = session;
  const differs = (key: "user" | "database" | "port"): boolean =>
    origin[key] !== undefined && connection[key] !== undefined && origin[key] !== connection[key];
  if (kind === "arrival" || differs("user") || differs("database") || differs("port")) return false;
  if (time < (openedAt ?? 0) || (session.isClosed && time > lastTime)) return false;
  if (kind === "login") return openedAt !== undefined && connection.time === undefined && !session.isClosed;
  if (kind === "failedLogin") return openedAt !== undefined && !lastAudit && !session.isClosed;
  // An entry that is no later than the last may be one that is read again.
  if (!audit || !lastAudit || time <= lastTime) return true;
  if (audit.statementId !== lastAudit.statementId) return audit.statementId > lastAudit.statementId;
  const spread = audit.auditClass === "DDL" ? DDL_SPREAD : STATEMENT_SPREAD;
  return audit.substatementId > lastAudit.substatementId || time - lastTime <= spread;
}

function open(repo: string | undefined, origin: Origin, time: number, kind: EntryKind, earlier?: Session): Session {
  const server = repo ?? origin.server;
  // In an id, # starts the suffix.
  const serverPrefix = server ? `${server.replaceAll("#", "%23")}/` : "";
  const idPrefix = copy(`${serverPrefix}${origin.pid}:`);
  const isOpening = kind === "arrival" || kind === "login" || kind === "failedLogin";
  const startSeconds = splitSessionId(origin.sessionId ?? "")?.startSeconds;
  // A connection whose start was not logged is named by its account, so that it has one id in all files.
  const isFirstSeen = !isOpening && (!earlier || time < earlier.lastTime);
  const name = isFirstSeen ? `${origin.user ?? ""}@${origin.database ?? ""}` : time / 1000;
  const connection = {
    id: copy(origin.sessionId ? `${serverPrefix}${origin.sessionId}` : `${idPrefix}${name}`),
    time: startSeconds === undefined ? undefined : formatTime(startSeconds * MICROS_PER_SECOND),
  };
  return { connection, idPrefix, openedAt: isOpening ? time : undefined, isClosed: false, lastTime: time };
}

function withOrigin(connection: LoggedConnection, origin: Origin): LoggedConnection {
  const { user = connection.user, database = connection.database, host = connection.host } = origin;
  const { port = connection.port, application = connection.application } = origin;
  const isSame =
    user === connection.user &&
    database === connection.database &&
    host === connection.host &&
    port === connection.port &&
    application === connection.application;
  if (isSame) return connection;
  return {
    id: connection.id,
    time: connection.time,
    user: user && copy(user),
    database: database && copy(database),
    host: host && copy(host),
    port,
    application: application && copy(application),
  };
}

/** A slice of a line would keep the whole line in memory. */
const copy = (text: string): string => (text.length < 13 ? text : Buffer.from(text).toString());
