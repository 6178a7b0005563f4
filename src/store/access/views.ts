// The read-only views that docs/sql-views.md describes. They are replaced in place, which keeps their grants and the
// views that users have built on them. PostgreSQL allows that only while columns are added at the end.
import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { dictionaryOf, RECORD_DIMENSIONS, type RecordDimensionName } from "../../model/dimensions.ts";
import { execute } from "../db/connections.ts";
import { column, commas } from "../db/sql.ts";
import { restoreIdSql } from "../packing/short-id.ts";
import { restoreStatementSql } from "../packing/statement-template.ts";
import { activities, TIMESTAMP } from "../tables/activities.ts";
import { dictionaryTables as tables } from "../tables/dictionaries.ts";
import type { DictionaryName } from "../tables/dictionary-declarations.ts";
import { holds, ROLLUPS, type Rollup } from "../tables/rollup-declarations.ts";
import { periods, rollupTables } from "../tables/rollups.ts";
import { overRecords, type TotalName, totalInRollup } from "../tables/totals.ts";

const aliasOf = (name: DictionaryName): SQL => column(`${name}Entry`);

/** The server leaves out those joins whose columns a query does not read. */
const joinFirstEntries = (...names: DictionaryName[]): SQL =>
  sql.join(
    [...new Set(names)].map(
      (name) => sql`left join ${tables[name]} as ${aliasOf(name)}
        on ${aliasOf(name)}.id = a.${column(`${name}Id`)} and ${aliasOf(name)}.entry = 0`,
    ),
    sql` `,
  );

/** A list is joined by commas, and named in the plural. */
function columnOf(name: RecordDimensionName): SQL {
  const dictionary = dictionaryOf(name);
  if (!RECORD_DIMENSIONS[name].isList) return sql`${aliasOf(dictionary)}.${column(name)}`;
  return sql`(select string_agg(${column(name)}, ',' order by entry) from ${tables[dictionary]}
    where id = a.${column(`${dictionary}Id`)}) as ${column(`${name}s`)}`;
}

const columnsOf = (...names: RecordDimensionName[]): SQL => commas(names.map(columnOf));

const NAMES = Object.keys(RECORD_DIMENSIONS) as RecordDimensionName[];
/** Those that release 0.1.0 did not have follow its columns, in the order in which they are declared. */
const LATER = NAMES.slice(NAMES.indexOf("database")).filter((name) => RECORD_DIMENSIONS[name].description);

const KEY_AND_TIME = sql`a.key as activity_key, ${TIMESTAMP} as occurred_at`;
const WHO_AND_WHERE = sql`user_entry.identity, user_entry."group" as access_group, repo_entry.repo`;

const ACTIVITIES = sql`select ${KEY_AND_TIME}, a."time" as time_nanos,
    ${restoreIdSql(sql`a.activity_id`, sql`client_entry.id_prefix`)} as activity_id,
    ${columnsOf("activityType", "identity", "identityKind")}, user_entry."group" as access_group,
    ${columnsOf("repoUser", "dbRole", "contextUser", "repo", "repoId", "repoType", "sidecar", "service")},
    ${columnsOf("application", "clientHost")}, session_entry.session as connection_id,
    ${columnsOf("statementType", "category", "fingerprint")},
    ${restoreStatementSql(sql`template_entry.template`, sql`a.literals`)} as statement,
    a.is_sensitive, a.is_error, kind_entry.policy_violated is not null as policy_violated, a.blocked, a.violation_count,
    a.records, a.bytes, a.execution_nanos / 1e6 as execution_time_ms, ${columnsOf(...LATER)}
  from ${activities} as a
  ${joinFirstEntries("client", "template", ...NAMES.filter((name) => !RECORD_DIMENSIONS[name].isList).map(dictionaryOf))}`;

const ACCESSES = sql`select ${KEY_AND_TIME}, ${WHO_AND_WHERE}, e.dataset, e.field, e.label, e.tag, e.access_type
  from ${activities} as a join ${tables.access} as e on e.id = a.access_id ${joinFirstEntries("user", "repo")}`;

const VIOLATIONS = sql`select ${KEY_AND_TIME}, ${WHO_AND_WHERE}, v.policy, v.policy_id, v.severity,
    v.violation_label as label, v.violation_access_type as access_type, a.blocked
  from ${activities} as a join ${tables.violation} as v on v.id = a.violation_id ${joinFirstEntries("user", "repo")}
  where a.violation_id <> 0`;

const DAILY: TotalName[] = [
  ...(["count", "errorCount", "sensitiveCount", "blockedCount", "violationCount"] as const),
  ...(["recordsSum", "bytesSum", "executionNanosSum"] as const),
];
const DAILY_ROLLUP = ROLLUPS.find((rollup) => rollup.grains.includes(24) && holds(rollup, ["repoId"], DAILY)) as Rollup;

// From the rollup where it is current, and from the records where it is not.
const DAILY_TOTALS = sql`select date '1970-01-01' + a.hour / 24 as day, repo_entry.repo,
    sum(a.count)::bigint as activities, sum(a.error_count)::bigint as errors,
    sum(a.sensitive_count)::bigint as sensitive, sum(a.blocked_count)::bigint as blocked,
    sum(a.violation_count)::bigint as violations, coalesce(sum(a.records_sum), 0) as records,
    coalesce(sum(a.bytes_sum), 0) as bytes, coalesce(sum(a.execution_nanos_sum), 0) / 1e6 as execution_time_ms
  from (
    select hour, repo_id, ${commas(DAILY.map((name) => sql`${totalInRollup(name)} as ${column(name)}`))}
    from ${rollupTables.get(DAILY_ROLLUP)}
    where grain = 24 and hour in (select hour from ${periods} where grain = 24 and stored = summarized)
    union all
    select stale.hour, repo_id, ${commas(DAILY.map(overRecords))}
    from (select hour from ${periods} where grain = 24 and stored <> summarized) as stale
    join ${activities} on "time" >= stale.hour * 3600000000000 and "time" < (stale.hour + 24) * 3600000000000
    group by 1, 2
  ) as a ${joinFirstEntries("repo")}
  group by 1, 2`;

const VIEWS = { activities: ACTIVITIES, accesses: ACCESSES, violations: VIOLATIONS, daily_totals: DAILY_TOTALS };

export async function createViews(client: pg.ClientBase): Promise<void> {
  for (const [name, query] of Object.entries(VIEWS)) {
    await execute(client, sql`create or replace view auditgraph_views.${sql.identifier(name)} as ${query}`);
  }
}
