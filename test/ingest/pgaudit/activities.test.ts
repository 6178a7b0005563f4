import { describe, expect, it } from "vitest";
import type { LogItem } from "../../../src/ingest/log-item.ts";
import { postgresLog } from "../../../src/ingest/pgaudit/reader.ts";
import { causesIn, readItems, recordsIn } from "./support.ts";

const line = (second: number, pid: number, rest: string) =>
  `2026-03-01 10:00:${`${second}`.padStart(2, "0")}.000 UTC [${pid}] ${rest}\n`;
const audit = (id: number, table: string, rest = "select,<not logged>") =>
  `LOG:  AUDIT: SESSION,${id},1,READ,SELECT,TABLE,${table},${rest}`;
const read = async (...lines: string[]) => recordsIn(await readItems(lines.join("")));
const login = (second: number, user: string) => [
  line(second, 7, `LOG:  connection received: host=10.0.0.${second} port=4242`),
  line(
    second,
    7,
    `LOG:  connection authorized: user=${user} database=shop application_name=my app SSL enabled (protocol=TLSv1.3, bits=256)`,
  ),
];

it("joins a statement's entries between those of other connections", async () => {
  const records = await read(line(1, 7, audit(1, "a")), line(1, 8, audit(1, "c")), line(2, 7, audit(1, "b")));
  expect(records.map(({ request }) => request.datasetsAccessed.map(({ dataset }) => dataset))).toEqual([
    ["a", "b"],
    ["c"],
  ]);
});

it("keeps each entry, and the statement and the parameters once", async () => {
  const parameters = '"4111 1111 1111 1111,a second parameter"';
  const [record] = await read(...["a", "b"].map((table) => line(1, 7, audit(1, table, `select $1,${parameters},5`))));
  const entry = { timestamp: "2026-03-01 10:00:01.000 UTC", error_severity: "LOG" };
  expect(record.pgaudit).toEqual([
    { ...entry, message: `AUDIT: SESSION,1,1,READ,SELECT,TABLE,a,<request.statement>,${parameters},5` },
    {
      ...entry,
      message: "AUDIT: SESSION,1,1,READ,SELECT,TABLE,b,<request.statement>,<parameters of the first entry>,5",
    },
  ]);
});

describe("a process id that is used again", () => {
  it("is a new connection after a login, whose client it takes", async () => {
    const records = await read(
      ...login(1, "ann"),
      line(2, 7, audit(1, "a")),
      ...login(3, "bob"),
      line(4, 7, audit(1, "a")),
    );
    const queries = records.filter(({ request }) => request.statement);
    expect(queries).toMatchObject([
      {
        identity: { repoUser: "ann" },
        repo: { name: "shop" },
        client: { host: "10.0.0.1", applicationName: "my app" },
      },
      { identity: { repoUser: "bob" }, client: { host: "10.0.0.3" } },
    ]);
    expect(new Set(records.map(({ client }) => client.connectionId)).size).toBe(2);
  });

  it("is a new connection when its statement ids start again", async () => {
    const records = await read(line(1, 7, audit(1, "a")), line(2, 7, audit(2, "a")), line(3, 7, audit(1, "a")));
    expect(records.length).toBe(3);
    expect(new Set(records.map(({ client }) => client.connectionId)).size).toBe(2);
  });
});

it.each([
  ['no pg_hba.conf entry for host "10.0.0.9", user "eve", database "shop", no encryption', "eve", "10.0.0.9"],
  ['role "eve" is not permitted to log in', "eve", undefined],
  ['Peer authentication failed for user "eve"', "eve", undefined],
  ['database "nowhere" does not exist', undefined, undefined],
])("reads a failed login from %s", async (message, user, host) => {
  const [record] = await read(line(1, 7, `FATAL:  ${message}`));
  expect(record).toMatchObject({ activityTypes: ["authenticationFailure"], connectionError: message });
  expect([record.identity?.repoUser, record.client.host]).toEqual([user, host]);
});

it.each([
  ["/* app */ create or replace temp view v as select", "CREATE VIEW"],
  ["-- why\nalter user ann superuser", "ALTER ROLE"],
  ["(select 1)", "SELECT"],
  ["truncate users", "TRUNCATE TABLE"],
  ["with a as (select 1) delete from b", undefined],
])("reads the type of a failed %s from its text", async (statement, type) => {
  const [record] = await read(
    line(1, 7, "ERROR:  no"),
    line(1, 7, `STATEMENT:  ${statement.replaceAll("\n", "\n\t")}`),
  );
  expect([record.request.statement, record.request.statementType]).toEqual([statement, type]);
});

it("does not take a refusal for the failure of an earlier run of the same text", async () => {
  const records = await read(
    line(1, 7, audit(1, "a")),
    line(2, 7, "ERROR:  permission denied for table a"),
    line(2, 7, "STATEMENT:  select"),
  );
  expect(records.map(({ response }) => response.isError)).toEqual([false, true]);
});

it("skips the server's other lines, and the errors of its own processes", async () => {
  const items = await readItems(
    [
      line(1, 5, "LOG:  checkpoint starting: time"),
      line(1, 6, "ERROR:  canceling autovacuum task"),
      line(1, 6, 'CONTEXT:  automatic vacuum of table "shop.public.a"'),
      line(1, 7, "ann@shop FATAL:  terminating connection due to idle-in-transaction timeout"),
      line(1, 8, `ann@shop LOG:  statement: select '${audit(1, "a")}'`),
    ].join(""),
  );
  expect(items.map(({ kind }) => kind)).toEqual(["skipped", "skipped", "skipped", "skipped"]);
});

it("keeps the statements of a scheduled job, which has no client", async () => {
  const records = await read(
    line(1, 7, `ann@shop ${audit(1, "a")}`),
    line(1, 8, "LOG:  AUDIT: SESSION,1,1,WRITE,DELETE,TABLE,old,delete from old using b,<none>"),
    line(1, 8, audit(1, "b", "delete from old using b,<none>")),
    line(1, 9, "LOG:  AUDIT: SESSION,1,1,READ,SELECT,,,select nightly(),<none>"),
  );
  expect(records.map(({ request }) => request.datasetsAccessed?.length)).toEqual([1, 2, undefined]);
});

it("leaves a sidecar's log to be read as usual although a line of it quotes an entry", async () => {
  const record = { activityId: "real", activityTime: "2026-03-01T10:00:00Z" };
  const quoting = `2026/03/01 10:00:00 could not parse select '${line(1, 7, audit(1, "a")).trimEnd()}'\n`;
  expect(await read(quoting, JSON.stringify(record))).toEqual([record]);
});

it("rejects an entry that ends before its relation does", async () => {
  const items = await readItems(line(1, 7, "LOG:  AUDIT: SESSION,1,1,READ,SELECT,TABLE,public.us"));
  expect(causesIn(items)).toEqual([expect.stringContaining("cut short")]);
});

describe("what is held back", () => {
  const open = () => {
    const items: LogItem[] = [];
    const reader = postgresLog()((item) => items.push(item));
    return { items, reader, add: (text: string) => reader.readLine(text.trimEnd(), { line: 1, stream: "" }) };
  };

  it("is reported within a few ticks, although other connections go on", () => {
    const { items, reader, add } = open();
    add(line(1, 7, audit(1, "quiet")));
    for (const id of [1, 2, 3]) {
      add(line(1, 8, audit(id, "busy")));
      reader.tick();
    }
    expect(recordsIn(items).map(({ activityId }) => activityId)).toContain("7:1.1");
  });

  it("is bounded however many connections are open", () => {
    const { items, add } = open();
    const statement = `${"x".repeat(4000)},<none>`;
    for (let pid = 1; pid <= 10_000; pid++) add(line(1, pid, audit(1, "a", statement)));
    expect(10_000 - items.length).toBeLessThan(4000);
  });
});
