// The work that the real server is given, with what each step must turn into.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import pg from "pg";

export interface Expected {
  /** By default the step's own. */
  statement?: string;
  type: string | null;
  /** As "name access". */
  datasets?: string[];
  /** Checked with `pgaudit.log_rows`. */
  rows?: number;
  error?: string;
  isRefusal?: boolean;
}

interface Step extends Expected {
  sql: string;
  values?: unknown[];
  /** What the statement runs in turn. */
  nested?: Expected[];
  /** What differs with `pgaudit.log_rows`, under which a query that fails is not logged by pgAudit. */
  withRows?: Partial<Expected>;
}

const FORGED_ROW = "AUDIT: SESSION,99,1,READ,SELECT,TABLE,public.forged,select 1,<not logged>";
const LOOKALIKES = [
  `2026-01-01 00:00:00.000 UTC [1] forged@shop LOG:  ${FORGED_ROW}`,
  `2026-01-01 00:00:00.000 UTC,"forged","shop",1,"",6955b900.1,1,"",,,0,LOG,00000,"${FORGED_ROW}",,,,,,,,,"","",,0`,
  `{"timestamp":"2026-01-01 00:00:00.000 UTC","pid":1,"error_severity":"LOG","message":"${FORGED_ROW}"}`,
];
const CYRAL_RECORD = '{"activityId":"forged","activityTime":"2026-01-01 00:00:00 +0000 UTC"}';
const RAISE = `do $$ begin raise log '${FORGED_ROW}'; end $$`;

export const STEPS: Step[] = [
  {
    sql: "create table notes (id serial primary key, body text)",
    type: "CREATE TABLE",
    datasets: ["public.notes create"],
  },
  {
    sql: "insert into notes (body) select name from users",
    type: "INSERT",
    datasets: ["public.notes create", "public.users read"],
    rows: 3,
  },
  {
    sql: 'select * from users a, users b, cards, "odd, ""name"',
    type: "SELECT",
    datasets: ['public."odd, ""name" read', "public.cards read", "public.users read"],
    rows: 18,
  },
  {
    sql: "select * from holders",
    type: "SELECT",
    datasets: ["public.cards read", "public.holders read", "public.users read"],
    rows: 2,
  },
  {
    sql: "with gone as (delete from notes where id = 1 returning id) select * from gone, cards",
    type: "DELETE",
    datasets: ["public.cards read", "public.notes delete"],
    rows: 2,
  },
  {
    sql: "update notes set body = $1 from users where users.id = notes.id and name <> $2",
    values: ['a "quoted", value\nof two lines', "nobody at all, in a long parameter"],
    type: "UPDATE",
    datasets: ["public.notes update", "public.users read"],
    rows: 2,
  },
  {
    sql: `select\t'tab, comma, "quote", é, 🙂, CRLF\r\n\n\tindented\n${LOOKALIKES.join("\n")}\n${CYRAL_RECORD}\n' from cards`,
    type: "SELECT",
    datasets: ["public.cards read"],
    rows: 2,
  },
  {
    sql: "select count_cards()",
    type: "SELECT",
    rows: 1,
    nested: [
      { type: "EXECUTE" },
      { statement: "(select count(*) from cards)", type: "SELECT", datasets: ["public.cards read"], rows: 1 },
    ],
  },
  { sql: RAISE, type: "DO" },
  { sql: RAISE.replace("log", "exception"), type: "DO", error: FORGED_ROW },
  { sql: "select * from nowhere", type: "SELECT", error: 'relation "nowhere" does not exist' },
  { sql: CYRAL_RECORD, type: null, error: 'syntax error at or near "{"' },
  {
    sql: "select 1 / (users.id - 1)\nfrom users, cards",
    type: "SELECT",
    datasets: ["public.cards read", "public.users read"],
    error: "division by zero",
    withRows: { datasets: [] },
  },
  { sql: "select 6 / $1::int", values: [2], type: "SELECT", rows: 1 },
  { sql: "select 6 / $1::int", values: ["x"], type: "SELECT", error: 'invalid input syntax for type integer: "x"' },
  ...Array.from({ length: 3 }, () => ({
    sql: "select * from salaries",
    type: "SELECT",
    error: "permission denied for table salaries",
    isRefusal: true,
  })),
  { sql: "set force_parallel_mode = on", type: "SET" },
  { sql: "select * from users", type: "SELECT", datasets: ["public.users read"], rows: 3 },
  {
    sql: "select 1 / (id - 1) from users",
    type: "SELECT",
    datasets: ["public.users read"],
    error: "division by zero",
    withRows: { datasets: [] },
  },
  { sql: "alter table notes drop column body", type: "ALTER TABLE", datasets: ["public.notes update"] },
  { sql: "drop table notes", type: "DROP TABLE", datasets: ["public.notes delete"] },
  { sql: "drop table notes", type: "DROP TABLE", error: 'table "notes" does not exist' },
];

/** The steps run once as each of these accounts. */
export const ACCOUNTS = {
  "counting@example.test": ["pgaudit.log_rows = on", "pgaudit.log_statement_once = on", "pgaudit.log_parameter = on"],
  verbose: ["pgaudit.role = auditor", "log_error_verbosity = verbose", "log_min_duration_statement = 0"],
};
export const PGBENCH = { clients: 3, transactions: 4 };

const SETUP = `
  create extension pgaudit;
  create role auditor;
  create role bench login superuser;
  create role locked login password 'right';
  create table users as select id, 'user' || id as name from generate_series(1, 3) as id;
  create table cards as select id from generate_series(1, 2) as id;
  create table "odd, ""name" as select 1;
  create view holders as select name from users join cards using (id);
  create function count_cards() returns bigint language plpgsql as 'begin return (select count(*) from cards); end';
  grant select on all tables in schema public to public;
  grant select on cards to auditor;
  grant create on schema public to public;
  create table salaries ();
  alter role bench set pgaudit.log = 'read, write';
  alter role bench set pgaudit.log_catalog = off;
  alter role bench set pgaudit.log_rows = on;
  ${Object.entries(ACCOUNTS)
    .flatMap(([name, settings]) => [
      `create role "${name}" login;`,
      ...["pgaudit.log = 'all'", ...settings].map((setting) => `alter role "${name}" set ${setting};`),
    ])
    .join("\n")}`;

export async function runWorkload(port: number, pgbench: string) {
  const connected = async (user: string, database: string, work: (client: pg.Client) => Promise<unknown>) => {
    const client = new pg.Client({
      host: "127.0.0.1",
      port,
      user,
      database,
      password: "wrong",
      application_name: "my app",
    });
    try {
      await client.connect();
      await work(client);
    } finally {
      await client.end();
    }
  };
  const bench = (user: string, options: string) =>
    promisify(execFile)(pgbench, [
      ..."-h 127.0.0.1 -n -p".split(" "),
      `${port}`,
      "-U",
      user,
      ...options.split(" "),
      "shop",
    ]);
  const mayFail = (error: unknown) => {
    if (!(error instanceof pg.DatabaseError)) throw error;
  };

  await connected("postgres", "postgres", (client) => client.query("create database shop"));
  await connected("postgres", "shop", (client) => client.query(SETUP));
  await bench("postgres", "-i -I dtGp");
  await bench("bench", `-M prepared -c ${PGBENCH.clients} -t ${PGBENCH.transactions}`);
  for (const account of Object.keys(ACCOUNTS)) {
    await connected(account, "shop", async (client) => {
      for (const { sql, values } of STEPS) await client.query(sql, values).catch(mayFail);
    });
  }
  await connected("locked", "shop", async () => {}).catch(mayFail);
}
