import { sql } from "drizzle-orm";
import { type Finding, type Review, subjectKeyOf } from "../../model/findings.ts";
import { execute } from "../db/connections.ts";
import { textArray } from "../db/sql.ts";
import type { Store } from "../store.ts";
import { reviews } from "../tables/findings.ts";

export async function addReview(store: Store, finding: Finding, review: Review): Promise<void> {
  const { time, by, status, note, muteUntil } = review;
  const kinds = textArray(finding.signals.map(({ kind }) => kind));
  await execute(
    store.pool,
    sql`insert into ${reviews} (day, subject_key, kinds, "time", reviewer, status, note, mute_until)
      values (${finding.day}, ${subjectKeyOf(finding)}, ${kinds}, ${time}, ${by}, ${status}, ${note}, ${muteUntil})`,
  );
}
