import { sql } from "drizzle-orm";
import type pg from "pg";
import { type Finding, subjectKeyOf } from "../../model/findings.ts";
import { execute, transaction } from "../db/connections.ts";
import { textArray } from "../db/sql.ts";
import { findings, judgedDays } from "../tables/findings.ts";

function toRow(finding: Finding): object {
  const { day, subject, severity, summary, signals } = finding;
  return {
    day,
    subject_key: subjectKeyOf(finding),
    subject_dimension: finding.subjectDimension,
    subject,
    from_time: `${finding.from}`,
    to_time: `${finding.to}`,
    severity,
    summary,
    kinds: signals.map(({ kind }) => kind),
    signals,
  };
}

/**
 * Replaces a day's findings. One that was there already is raised again only if its severity rose.
 * The caller holds the findings lock.
 */
export function saveFindings(client: pg.ClientBase, day: number, basis: string, found: Finding[]): Promise<void> {
  const hasRisen = sql`excluded.severity > f.severity`;
  return transaction(client, async () => {
    await execute(
      client,
      sql`delete from ${findings} where day = ${day} and subject_key <> all(${textArray(found.map(subjectKeyOf))})`,
    );
    await execute(
      client,
      sql`insert into ${findings} as f
          (day, subject_key, subject_dimension, subject, from_time, to_time, severity, summary, kinds, signals, raising)
        select day, subject_key, subject_dimension, subject, from_time, to_time, severity, summary, kinds, signals,
          nextval('auditgraph.raisings')
        from json_populate_recordset(null::${findings}, ${JSON.stringify(found.map(toRow))})
        on conflict (day, subject_key) do update set
          from_time = excluded.from_time, to_time = excluded.to_time, severity = excluded.severity,
          summary = excluded.summary, kinds = excluded.kinds, signals = excluded.signals,
          raising = case when ${hasRisen} then excluded.raising else f.raising end,
          raised_at = case when ${hasRisen} then excluded.raised_at else f.raised_at end
        where (f.severity, f.summary, f.signals::text) <> (excluded.severity, excluded.summary, excluded.signals::text)`,
    );
    await execute(client, sql`update ${judgedDays} set findings_basis = ${basis} where day = ${day}`);
  });
}
