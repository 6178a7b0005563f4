import { type SQL, sql } from "drizzle-orm";
import type { Finding, Review, ReviewStatus } from "../../model/findings.ts";
import { DAY } from "../../model/time.ts";
import { intLiteral } from "../../store/db/sql.ts";
import { findings, reviews } from "../../store/tables/findings.ts";
import type { Reader } from "../run/reader.ts";

export interface StoredFinding extends Finding {
  subjectKey: string;
  status: ReviewStatus;
  /** Oldest first. */
  reviews: Review[];
  /** Grows each time that any finding appears or becomes more severe. */
  raising: number;
  raisedAt: Date;
}

/** The driver gives a bigint as text. */
type WithTextTimes<T> = { [Key in keyof T]: bigint extends T[Key] ? Exclude<T[Key], bigint> | string : T[Key] };
type FindingRow = WithTextTimes<Omit<StoredFinding, "reviews">> & { reviews: WithTextTimes<Review>[] | null };

const OWN_REVIEWS = sql`${reviews} as r where r.subject_key = f.subject_key and r.day = f.day`;

// Only a finding's latest review counts, so reviewing it again ends a mute.
const IS_MUTED = sql`exists (
  select from ${reviews} as r
  where r.subject_key = f.subject_key and r.day < f.day and r.kinds @> f.kinds and r.mute_until > f.day * ${intLiteral(DAY)}
    and not exists (select from ${reviews} as l where l.subject_key = r.subject_key and l.day = r.day and l.id > r.id))`;

/** The status of the finding `f`. */
export const STATUS = sql`coalesce(
  (select r.status from ${OWN_REVIEWS} order by r.id desc limit 1),
  case when ${IS_MUTED} then 'EXPECTED' else 'OPEN' end)`;

/** `clauses` follow the FROM of a table named `f`. */
export async function selectFindings(reader: Reader, name: string, clauses: SQL): Promise<StoredFinding[]> {
  const rows = await reader.run<FindingRow>(
    name,
    sql`select day, subject_key as "subjectKey", subject_dimension as "subjectDimension", subject,
        from_time as "from", to_time as "to", severity, summary, signals, raising::float8, raised_at as "raisedAt",
        ${STATUS} as status,
        (select json_agg(json_build_object('time', r."time"::text, 'by', r.reviewer, 'status', r.status,
          'note', r.note, 'muteUntil', r.mute_until::text) order by r.id) from ${OWN_REVIEWS}) as reviews
      from ${findings} as f ${clauses}`,
  );
  return rows.map((row) => ({
    ...row,
    from: BigInt(row.from),
    to: BigInt(row.to),
    reviews: (row.reviews ?? []).map((review) => ({
      ...review,
      time: BigInt(review.time),
      muteUntil: review.muteUntil === null ? null : BigInt(review.muteUntil),
    })),
  }));
}

/** What the API's id of a finding holds. */
export const findingKeyOf = ({ day, subjectKey }: StoredFinding): string => `${day}:${subjectKey}`;

export async function findFinding(reader: Reader, key: string): Promise<StoredFinding | null> {
  const [, day, subjectKey] = /^(\d{1,6}):([\da-f]{32})$/.exec(key) ?? [];
  if (!day) return null;
  const [finding] = await selectFindings(reader, "finding", sql`where day = ${day} and subject_key = ${subjectKey}`);
  return finding ?? null;
}
