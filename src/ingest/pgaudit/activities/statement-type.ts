import type { AuditEntry } from "../entry.ts";

const COMMANDS = new Set(
  `ABORT ANALYZE BEGIN CALL CHECKPOINT CLOSE CLUSTER COMMENT COMMIT COPY DEALLOCATE DECLARE DELETE DISCARD DO EXECUTE
  EXPLAIN FETCH GRANT INSERT LISTEN LOAD LOCK MERGE MOVE NOTIFY PREPARE REASSIGN REFRESH REINDEX RELEASE RESET REVOKE
  ROLLBACK SAVEPOINT SELECT SET SHOW START TRUNCATE UNLISTEN UPDATE VACUUM`.split(/\s+/),
);
/** Where pgAudit's command is not the statement's first word. */
const COMMAND_OF_WORD: Record<string, string> = {
  TABLE: "SELECT",
  VALUES: "SELECT",
  END: "COMMIT",
  ABORT: "ROLLBACK",
  START: "START TRANSACTION",
  TRUNCATE: "TRUNCATE TABLE",
  LOCK: "LOCK TABLE",
  DECLARE: "DECLARE CURSOR",
  CLOSE: "CLOSE CURSOR",
  REFRESH: "REFRESH MATERIALIZED VIEW",
};
const MODIFIERS = "OR REPLACE|GLOBAL|LOCAL|TEMP|TEMPORARY|UNLOGGED|UNIQUE|RECURSIVE|CONSTRAINT|TRUSTED|PROCEDURAL";
const OBJECTS = `ACCESS METHOD|AGGREGATE|CAST|COLLATION|CONVERSION|DATABASE|DEFAULT PRIVILEGES|DOMAIN|EVENT TRIGGER|\
EXTENSION|FOREIGN DATA WRAPPER|FOREIGN TABLE|FUNCTION|GROUP|INDEX|LANGUAGE|LARGE OBJECT|MATERIALIZED VIEW|OPERATOR|\
OWNED|POLICY|PROCEDURE|PUBLICATION|ROLE|ROUTINE|RULE|SCHEMA|SEQUENCE|SERVER|STATISTICS|SUBSCRIPTION|SYSTEM|TABLE|\
TABLESPACE|TEXT SEARCH \\w+|TRANSFORM|TRIGGER|TYPE|USER MAPPING|USER|VIEW`;
const DDL = new RegExp(`^(CREATE|ALTER|DROP) (?:(?:${MODIFIERS}) )*(${OBJECTS})\\b`);
const LEADING_COMMENTS = /^(?:[\s(;]|--.*|\/\*[\s\S]*?\*\/)*/;
const MAX_COMMENTS = 4096;

/** The command that a statement's first words name, as pgAudit would. It gives nothing for WITH. */
function commandInText(statement: string): string | undefined {
  const start = LEADING_COMMENTS.exec(statement.slice(0, MAX_COMMENTS))?.[0].length ?? 0;
  const words = statement
    .slice(start, start + 200)
    .toUpperCase()
    .replace(/\s+/g, " ");
  const [, verb, object = ""] = DDL.exec(words) ?? [];
  if (verb) return `${verb} ${object === "USER" || object === "GROUP" ? "ROLE" : object}`;
  const word = /^\w*/.exec(words)?.[0] ?? "";
  return COMMAND_OF_WORD[word] ?? (COMMANDS.has(word) ? word : undefined);
}

/** pgAudit's command for a relation that the statement needs no privilege on, such as a partition. */
const isUnknownCommand = (command: string): boolean => command === "???" || command === "UNKNOWN";

/**
 * pgAudit gives each entry the command for its own object: INSERT … SELECT has both, and a table with a serial column
 * starts with CREATE SEQUENCE. An error alone has no command, so it is read from the text.
 */
export function statementTypeOf(audits: AuditEntry[], statement: string | undefined): string | undefined {
  const first = audits[0]?.audit.command;
  if (first && !isUnknownCommand(first) && audits.every(({ audit }) => audit.command === first)) return first;
  const named = statement && commandInText(statement);
  const rows = audits.map(({ audit }) => audit).filter(({ command }) => !isUnknownCommand(command));
  const row = rows.find(({ command }) => command === named) ?? rows.find(({ auditClass }) => auditClass === "WRITE");
  return (row ?? rows[0])?.command ?? named;
}
