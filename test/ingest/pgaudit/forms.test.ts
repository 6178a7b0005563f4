// Forms that no server here can write. They follow the vendors' documentation.
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { postgresLog } from "../../../src/ingest/pgaudit/reader.ts";
import { recordedLogs } from "./server.ts";
import { causesIn, linesOf, outlineOf, readItems, recordsIn } from "./support.ts";

const logs = recordedLogs();
const AUDIT = "AUDIT: SESSION,4,1,READ,SELECT,TABLE,public.users,select * from users,<not logged>,3";
const read = async (log: string | Buffer, options = {}) => recordsIn(await readItems(log, postgresLog(options)));
const causes = async (log: string, options = {}) => causesIn(await readItems(log, postgresLog(options)));
const jsonLines = (values: object[]) => values.map((value) => JSON.stringify(value)).join("\n");

describe("the prefix", () => {
  const ann = { identity: { repoUser: "ann" }, request: { database: "shop" } };

  it.each([
    ["2026-03-01 10:00:00.000 UTC [71] ", { client: { connectionId: "71:@" } }],
    ["2026-03-01 10:00:00.000 UTC [71] ann@corp.test@shop ", { ...ann, identity: { repoUser: "ann@corp.test" } }],
    ["2026-03-01 10:00:00 UTC:10.0.0.5(4242):ann@shop:[71]:", { ...ann, client: { host: "10.0.0.5", port: 4242 } }],
    ["2026-03-01 10:00:00 UTC:2001:db8::1(4242):ann@shop:[71]:", { ...ann, client: { host: "2001:db8::1" } }],
    ["2026-03-01 10:00:00 UTC:[local]:ann@shop:[71]:", { ...ann, client: { host: "[local]" } }],
    [
      "2026-03-01 10:00:00.000 UTC:10.0.0.5(42):ann@shop:[71]:3:00000:2026-03-01 09:00:00 UTC:4/9:0:69a40010.47:psql:",
      { ...ann, client: { connectionId: "69a40010.47", applicationName: "psql" } },
    ],
    ["2026-03-01 10:00:00.000 UTC [71]: [5-1] db=shop,user=ann ", ann],
    ["2026-03-01 10:00:00 UTC [71]: user=ann,db=shop,app=my app,client=::1 ", { ...ann, client: { host: "::1" } }],
    ["2026-03-01 10:00:00 UTC-69a40010.47-", { client: { connectionTime: "2026-03-01 09:00:00 +0000 UTC" } }],
  ])("%s is known", async (prefix, expected) => {
    const records = await read(`${prefix}LOG:  ${AUDIT}\n`);
    expect(records).toMatchObject([
      { activityId: "71:4.1", activityTime: "2026-03-01 10:00:00 +0000 UTC", ...expected },
    ]);
  });

  it.each([
    ["%m %u %d [%p]: ", "2026-03-01 10:00:00.000 UTC ann shop [71]: "],
    ['%t-%c-u"%u"u %d ', '2026-03-01 10:00:00 UTC-69a40010.47-u"ann"u shop '],
    ["%m [%p] %a %u@%d", "2026-03-01 10:00:00.000 UTC [71] psql ann@shop "],
    ["[%p] %n 100%% %-8u|%6d ", "[71] 1772359200.000 100% ann     |  shop "],
  ])("%s is asked for, and then read", async (logLinePrefix, prefix) => {
    const log = `${prefix}LOG:  ${AUDIT}\n`;
    expect(await causes(log)).toEqual([expect.stringContaining("--log-line-prefix")]);
    expect(await read(log, { logLinePrefix })).toMatchObject([
      { ...ann, activityTime: "2026-03-01 10:00:00 +0000 UTC" },
    ]);
  });

  it.each([
    ["%u@%d ", /must hold a time/],
    ["%m %u ", /and a process/],
    ["%m [%p] %u%d ", /nothing between/],
  ])("%s is refused", (logLinePrefix, message) => {
    expect(() => postgresLog({ logLinePrefix })).toThrow(message);
  });

  it("holds a name with a space once a plain name has shown which prefix it is", async () => {
    const log = ["ann", "Ann Lee"].map(
      (user, pid) => `2026-03-01 10:00:00.000 UTC [${pid}] ${user}@shop LOG:  ${AUDIT}\n`,
    );
    expect((await read(log.join(""))).map(({ identity }) => identity.repoUser)).toEqual(["ann", "Ann Lee"]);
  });
});

describe("the time zone", () => {
  const logAt = (time: string) => `${time} [71] LOG:  ${AUDIT}\n`;

  it.each([
    ["2026-07-01 10:00:00.120 CEST", undefined, "2026-07-01 08:00:00.12"],
    ["2026-07-01 10:00:00 -03", undefined, "2026-07-01 13:00:00"],
    ["2026-07-01 10:00:00 +0545", undefined, "2026-07-01 04:15:00"],
    ["2026-07-01 10:00:00 IST", "Asia/Kolkata", "2026-07-01 04:30:00"],
    ["2026-07-01 10:00:00 IST", "Europe/Dublin", "2026-07-01 09:00:00"],
    ["2026-11-01 01:30:00 CDT", "America/Chicago", "2026-11-01 06:30:00"],
    ["2026-11-01 01:30:00 CST", "America/Chicago", "2026-11-01 07:30:00"],
  ])("of %s, given %s", async (time, logTimezone, utc) => {
    expect(await read(logAt(time), { logTimezone })).toMatchObject([{ activityTime: `${utc} +0000 UTC` }]);
  });

  it.each(["IST", "CST", "PST", "XYZ"])("%s is never guessed", async (zone) => {
    expect(await causes(logAt(`2026-07-01 10:00:00 ${zone}`))).toEqual([
      expect.stringMatching(`${zone}.*--log-timezone`),
    ]);
  });

  it("must fit the one that is given", async () => {
    expect(await causes(logAt("2026-07-01 10:00:00 IST"), { logTimezone: "America/Chicago" })).toEqual([
      expect.stringContaining("does not fit"),
    ]);
    expect(() => postgresLog({ logTimezone: "Mars/Olympus" })).toThrow("is not a time zone");
  });

  it("follows from the session id where the session's start is logged too", async () => {
    const entry = { timestamp: "2026-03-01 15:30:00.000 IST", pid: 71, error_severity: "LOG", message: AUDIT };
    const log = JSON.stringify({ ...entry, session_id: "69a40010.47", session_start: "2026-03-01 14:30:00 IST" });
    expect(await read(log)).toMatchObject([{ activityTime: "2026-03-01 10:00:00 +0000 UTC" }]);
  });
});

describe("a real log", () => {
  const entries = logs.stderr.split(/\n(?!\t)/).filter(Boolean);
  const docker = (log: string) =>
    jsonLines(linesOf(log).map((log) => ({ log, stream: "stderr", time: "2026-03-01T10:00:00Z" })));
  const logEvents = entries.map((message, id) => ({ id: `${id}`, timestamp: 1772359200000, message }));

  it.each([
    ["gzipped", gzipSync(logs.csvlog)],
    ["as a JSON array", `[${logs.jsonlog.trim().replaceAll("\n", ",\n")}]`],
    ["from Docker", docker(logs.stderr)],
    ["from Docker, as csvlog", docker(logs.csvlog)],
    ["from Docker, as jsonlog", docker(logs.jsonlog)],
    [
      "through a CloudWatch subscription",
      gzipSync(JSON.stringify({ messageType: "DATA_MESSAGE", logStream: "db", logEvents })),
    ],
    ["from CloudWatch's export", entries.map((entry) => `2026-03-01T10:00:00.000Z ${entry}\n`).join("")],
    ["from filter-log-events", JSON.stringify({ events: logEvents }, null, 2)],
    ["through Splunk's collector", jsonLines(entries.map((event) => ({ event, sourcetype: "postgres" })))],
    [
      "from CloudWatch Insights",
      `@timestamp,@message\n${entries.map((entry) => `2026-03-01 10:00:00.000,"${entry.replaceAll('"', '""')}"\n`).join("")}`,
    ],
  ])("gives the same activities %s", async (_, log) => {
    const items = await readItems(log);
    expect(causesIn(items)).toEqual([]);
    expect(outlineOf(recordsIn(items))).toEqual(outlineOf(await read(logs.stderr)));
  });

  it.each(["stderr", "csvlog"] as const)("gives the same activities as %s with Windows line ends", async (form) => {
    expect(outlineOf(await read(logs[form].replaceAll("\n", "\r\n")))).toEqual(outlineOf(await read(logs[form])));
  });

  it.each([
    [23, ""],
    [24, ',"client backend"'],
  ])("gives the same activities with the %i columns of older servers", async (_, ending) => {
    const older = logs.csvlog.replace(/,"[a-z ]+",,0$/gm, ending);
    expect(older).not.toBe(logs.csvlog);
    expect(outlineOf(await read(older))).toEqual(outlineOf(await read(logs.csvlog)));
  });

  it("loses only the csvlog row that a crash has cut", async () => {
    const cut = logs.csvlog.replace(/(disconnection: sess).*/, "$1");
    const items = await readItems(cut);
    expect(causesIn(items)).toEqual([expect.stringContaining("cut short")]);
    expect(recordsIn(items).length).toBe((await read(logs.csvlog)).length - 1);
  });
});

it("reads CloudNativePG's records, also as Kubernetes stores them", async () => {
  const record = {
    log_time: "2026-03-01 10:00:00.250 UTC",
    user_name: "ann",
    database_name: "shop",
    process_id: "71",
    connection_from: "10.0.0.5:4242",
    session_id: "69a40010.47",
    error_severity: "LOG",
  };
  const audit = { audit_type: "SESSION", statement_id: "4", substatement_id: "1", class: "READ", command: "SELECT" };
  const statement = 'select "a,b"\nfrom users, cards';
  const log = [
    ...["public.users", "public.cards"].map((object_name) => ({
      logger: "pgaudit",
      record: {
        ...record,
        audit: { ...audit, object_type: "TABLE", object_name, statement, parameter: "<none>", rows: "6" },
      },
    })),
    {
      logger: "postgres",
      record: { ...record, error_severity: "ERROR", message: "permission denied for table pay", query: "table pay" },
    },
    { logger: "instance-manager", msg: "Starting" },
  ].map(
    (entry) =>
      `2026-03-01T10:00:01.000000000Z stderr F ${JSON.stringify({ level: "info", msg: "record", ...entry })}\n`,
  );
  expect(await read(log.join(""))).toMatchObject([
    {
      client: { connectionId: "69a40010.47", host: "10.0.0.5", port: 4242 },
      request: { statement, datasetsAccessed: [{ dataset: "public.users" }, { dataset: "public.cards" }] },
      response: { records: 6 },
    },
    { activityTypes: ["query", "authorizationFailure"], request: { statement: "table pay", statementType: "SELECT" } },
  ]);
});

describe("Cloud SQL", () => {
  const resource = { type: "cloudsql_database", labels: { database_id: "acme:orders" } };
  const entry = (statementId: number, rest: object) => ({
    resource,
    timestamp: `2026-03-01T10:00:0${statementId}.123456Z`,
    protoPayload: {
      request: {
        "@type": "type.googleapis.com/google.cloud.sql.audit.v1.PgAuditEntry",
        ...{ auditClass: "READ", auditType: "SESSION", command: "SELECT", chunkCount: 1, chunkIndex: 1 },
        ...{ database: "shop", user: "ann", databaseSessionId: 71, parameter: "[not logged]" },
        ...{ statementId, substatementId: 1, objectType: "TABLE", object: "public.users", ...rest },
      },
    },
  });
  const entries = [
    entry(1, { statement: "select 1" }),
    ...["select * ", "from users", ", cards"].flatMap((statement, index) =>
      ["public.users", "public.cards"].map((object) =>
        entry(2, { object, statement, chunkCount: "3", chunkIndex: `${index + 1}` }),
      ),
    ),
  ];

  it.each([
    ["oldest first", jsonLines(entries)],
    ["newest first, as gcloud prints them", JSON.stringify(entries.toReversed(), null, 2)],
  ])("joins the chunks of a statement, %s", async (_, log) => {
    const records = (await read(log)).sort((a, b) => a.activityId.localeCompare(b.activityId));
    expect(records.map(({ request }) => [request.statement, request.datasetsAccessed.length])).toEqual([
      ["select 1", 1],
      ["select * from users, cards", 2],
    ]);
    expect(records[0].activityTime).toBe("2026-03-01 10:00:01.123456 +0000 UTC");
    expect(records[0].client.connectionId).toBe(records[1].client.connectionId);
  });

  it("joins a statement with its error from postgres.log", async () => {
    const text = (message: string) => ({
      resource,
      logName: "projects/acme/logs/cloudsql.googleapis.com%2Fpostgres.log",
      textPayload: `2026-03-01 10:00:01.200 UTC [71]: [2-1] db=shop,user=ann ${message}`,
    });
    const log = jsonLines([
      entry(1, { statement: "select 1/0" }),
      text("ERROR:  division by zero"),
      text("STATEMENT:  select 1/0"),
      entry(2, { statement: "select 2" }),
    ]);
    expect(await read(log)).toMatchObject([
      { request: { statement: "select 1/0" }, response: { message: "division by zero" } },
      { request: { statement: "select 2" }, response: { isError: false } },
    ]);
  });
});
