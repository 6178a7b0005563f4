import { type SQL, sql } from "drizzle-orm";
import { normalIdentity } from "../../model/entities.ts";
import { dayOf, type FindingSeverity, type ReviewStatus, type SignalKind } from "../../model/findings.ts";
import { storable } from "../../model/values.ts";
import { allOf, commas, textArray } from "../../store/db/sql.ts";
import { findings } from "../../store/tables/findings.ts";
import {
  FORMS,
  type Ordering,
  type Page,
  type PageArguments,
  type Position,
  toPage,
  windowOf,
} from "../records/page.ts";
import type { Reader } from "../run/reader.ts";
import { STATUS, type StoredFinding, selectFindings } from "./stored-finding.ts";

/** All that is given must hold. */
export interface FindingFilter {
  from?: bigint | null;
  to?: bigint | null;
  severity?: FindingSeverity[] | null;
  kind?: SignalKind[] | null;
  status?: ReviewStatus[] | null;
  subject?: string | null;
}

const ORDERING: Ordering = { name: "findings", forms: [FORMS.index, /^"(LOW|MEDIUM|HIGH)"$/, FORMS.text, FORMS.text] };
const positionOf = (f: StoredFinding): Position => [f.day, f.severity, f.subject, f.subjectDimension];

function matching({ from = null, to = null, severity, kind, status, subject = null }: FindingFilter): SQL[] {
  const conditions: SQL[] = [];
  if (from !== null) conditions.push(sql`day >= ${dayOf(from)}`);
  if (to !== null) conditions.push(sql`day <= ${dayOf(to - 1n)}`);
  if (from !== null && to !== null && from >= to) conditions.push(sql`false`);
  if (severity) conditions.push(sql`severity::text = any(${textArray(severity)})`);
  if (kind) conditions.push(sql`kinds && ${textArray(kind)}`);
  if (status) conditions.push(sql`${STATUS} = any(${textArray(status)})`);
  if (subject !== null) {
    const name = storable(subject);
    conditions.push(
      sql`subject = case subject_dimension when 'identity' then ${normalIdentity(name)} else ${name} end`,
    );
  }
  return conditions;
}

/** Days and severities fall along the list and names rise, so the names stand on the other side of the comparison. */
function beside([day, severity, subject, dimension]: Position, side: "after" | "before"): SQL {
  const operator = sql.raw(side === "after" ? "<" : ">");
  return sql`(day, severity, ${subject}, ${dimension}) ${operator} (${day}, ${severity}, subject, subject_dimension)`;
}

/** The latest day first, then the most severe, then by subject. */
export async function readFindingPage(
  reader: Reader,
  filter: FindingFilter,
  page: PageArguments,
): Promise<Page<StoredFinding>> {
  const window = windowOf(page, ORDERING);
  const conditions = matching(filter);
  if (window.after) conditions.push(beside(window.after, "after"));
  if (window.before) conditions.push(beside(window.before, "before"));
  const [falling, rising] = window.isBackward ? [sql`asc`, sql`desc`] : [sql`desc`, sql`asc`];
  const order = [
    sql`day ${falling}`,
    sql`severity ${falling}`,
    sql`subject ${rising}`,
    sql`subject_dimension ${rising}`,
  ];
  const rows = await selectFindings(
    reader,
    "findings",
    sql`where ${allOf(conditions)} order by ${commas(order)} limit ${window.take}`,
  );
  return toPage(rows, window, page, ORDERING, positionOf);
}

export async function countFindings(reader: Reader, filter: FindingFilter): Promise<number> {
  const [row] = await reader.run<{ count: number }>(
    "count of findings",
    sql`select count(*)::float8 from ${findings} as f where ${allOf(matching(filter))}`,
  );
  return row?.count ?? 0;
}
