// A month of pgbench's transaction and one join, from 50 connections, as PostgreSQL 15 logs them with pgAudit.
import { csvCell } from "../src/ingest/pgaudit/csv-row.ts";

export const FORMS = ["stderr", "csvlog", "jsonlog"] as const;
type Form = (typeof FORMS)[number];

const CONNECTIONS = 50;
const START = Date.UTC(2026, 0, 1);
const MONTH_MS = 30 * 86_400_000;

/** The class, the command, the tables and the text, in which each ? becomes a number. */
const STATEMENTS: [string, string, string[], string][] = [
  ["WRITE", "UPDATE", ["accounts"], "UPDATE pgbench_accounts SET abalance = abalance + ? WHERE aid = ?;"],
  ["READ", "SELECT", ["accounts"], "SELECT abalance FROM pgbench_accounts WHERE aid = ?;"],
  ["WRITE", "UPDATE", ["tellers"], "UPDATE pgbench_tellers SET tbalance = tbalance + ? WHERE tid = ?;"],
  ["WRITE", "UPDATE", ["branches"], "UPDATE pgbench_branches SET bbalance = bbalance + ? WHERE bid = ?;"],
  ["WRITE", "INSERT", ["history"], "INSERT INTO pgbench_history (tid, bid, aid, delta) VALUES (?, ?, ?, ?);"],
  [
    "READ",
    "SELECT",
    ["accounts", "branches"],
    "SELECT * FROM pgbench_accounts JOIN pgbench_branches USING (bid) WHERE aid = ?;",
  ],
];

const timestampOf = (ms: number): string => `${new Date(ms).toISOString().slice(0, 23).replace("T", " ")} UTC`;

function format(form: Form, timestamp: string, pid: number, line: number, command: string, message: string): string {
  const user = `app${pid % 10}`;
  if (form === "stderr") return `${timestamp} [${pid}] ${user}@bench LOG:  ${message}`;
  const session = `${(START / 1000).toString(16)}.${pid.toString(16)}`;
  const [start, vxid] = ["2026-01-01 00:00:00 UTC", `${pid % 100}/${line}`];
  if (form === "csvlog") {
    const head = `${timestamp},"${user}","bench",${pid},"10.0.0.5:${pid}",${session},${line},"${command}",${start},${vxid}`;
    return `${head},0,LOG,00000,${csvCell(message)},,,,,,,,,"pgbench","client backend",,0`;
  }
  return JSON.stringify({
    ...{ timestamp, user, dbname: "bench", pid, remote_host: "10.0.0.5", remote_port: pid, session_id: session },
    ...{ line_num: line, ps: command, session_start: start, vxid, txid: 0, error_severity: "LOG", message },
    ...{ application_name: "pgbench", backend_type: "client backend", query_id: 0 },
  });
}

export function* generateEntries(form: Form, count: number): Generator<string> {
  for (let step = 0, written = 0, value = 1; written < count; step++) {
    const id = Math.floor(step / CONNECTIONS) + 1;
    const pid = 5000 + (step % CONNECTIONS);
    const [auditClass, command, tables, text] = STATEMENTS[(id + pid) % STATEMENTS.length] as (typeof STATEMENTS)[0];
    const statement = text.replaceAll("?", () => {
      value = (value * 48_271) % 2_147_483_647;
      return `${value % 100_000}`;
    });
    const timestamp = timestampOf(START + Math.floor((written / count) * MONTH_MS));
    for (const [index, table] of tables.slice(0, count - written).entries()) {
      const row = `SESSION,${id},1,${auditClass},${command},TABLE,public.pgbench_${table},${csvCell(statement)},<not logged>,1`;
      yield format(form, timestamp, pid, 2 * id + index, command, `AUDIT: ${row}`);
      written++;
    }
  }
}
