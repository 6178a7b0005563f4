import { sql } from "drizzle-orm";
import { judgedDays } from "../../store/tables/findings.ts";
import { periods } from "../../store/tables/rollups.ts";
import type { Reader } from "../run/reader.ts";

export interface DayState {
  day: number;
  /** It changes whenever an activity of the day is stored, replaced or deleted. */
  revision: string;
  profileBasis: string | null;
  findingsBasis: string | null;
}

/** Every day that has activities, oldest first. */
export function readDayStates(reader: Reader): Promise<DayState[]> {
  return reader.run<DayState>(
    "day states",
    sql`select day, stored || '@' || extract(epoch from changed_at) as revision,
        profile_basis as "profileBasis", findings_basis as "findingsBasis"
      from (select hour / 24 as day, stored, changed_at from ${periods} where grain = 24) as days
      left join ${judgedDays} using (day) order by day`,
  );
}

export async function readSavedProfile(reader: Reader, day: number): Promise<Buffer | undefined> {
  const rows = await reader.run<{ profile: Buffer }>(
    "profile",
    sql`select profile from ${judgedDays} where day = ${day}`,
  );
  return rows[0]?.profile;
}
