import { bigint, index, integer, json, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import { FINDING_SEVERITIES, type Signal } from "../../model/findings.ts";
import { bytea, plainText, schema } from "./schema.ts";

export const findingSeverity = schema.enum("finding_severity", FINDING_SEVERITIES);

/** Numbers each appearance of a finding, and each rise in its severity. */
export const raisings = schema.sequence("raisings");

/** What is known of each UTC day that has activities. All of it can be made again from the records. */
export const judgedDays = schema.table("judged_days", {
  /** Days since 1970. */
  day: integer().primaryKey(),
  /** Who did how much of what on that day, as gzipped JSON. Later days are compared with it. */
  profile: bytea().notNull(),
  /** What the profile and the findings were made from. Each is stale when that is no longer what is stored. */
  profileBasis: text().notNull(),
  findingsBasis: text(),
});

export const findings = schema.table(
  "findings",
  {
    day: integer().notNull(),
    subjectKey: plainText().notNull(),
    subjectDimension: plainText().notNull(),
    subject: plainText().notNull(),
    fromTime: bigint({ mode: "bigint" }).notNull(),
    toTime: bigint({ mode: "bigint" }).notNull(),
    severity: findingSeverity().notNull(),
    summary: text().notNull(),
    kinds: text().array().notNull(),
    signals: json().$type<Signal[]>().notNull(),
    /** From `raisings`. Findings are written under one lock, so these commit in order. */
    raising: bigint({ mode: "number" }).notNull(),
    raisedAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.day, table.subjectKey] }), index("findings_raising").on(table.raising)],
);

/** Users' own data, which is only ever added to. It has no foreign key, because it outlasts its finding. */
export const reviews = schema.table(
  "reviews",
  {
    id: bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    day: integer().notNull(),
    subjectKey: plainText().notNull(),
    /** The kinds of signal that the finding had when it was reviewed. A mute covers only these. */
    kinds: text().array().notNull(),
    time: bigint({ mode: "bigint" }).notNull(),
    reviewer: text(),
    status: text().notNull(),
    note: text(),
    /** Nanoseconds, like `time`. */
    muteUntil: bigint({ mode: "bigint" }),
  },
  (table) => [index("reviews_subject").on(table.subjectKey, table.day)],
);
