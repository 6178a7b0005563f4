import { createHash } from "node:crypto";
import { DAY, floorTo, type Span } from "./time.ts";

export const SIGNAL_KINDS = {
  BULK_READ: "Far more rows read than usual, in one statement or in many.",
  SUSTAINED_READ: "More than usual for days on end, though no one day stands out.",
  NEW_DATA: "A label that neither the identity nor its group read before.",
  SWEEP: "Many datasets that it never touched.",
  PROBING: "Many refusals, across datasets.",
  LOGIN_ATTACK: "Failed logins from one place, on one account or across many; worse when one then succeeds.",
  NEW_CLIENT: "A network and an application that are both new for it.",
  ACCOUNT_BY_HAND: "A service's account, used the way a person works.",
  UNUSUAL_HOUR: "Active at hours at which it is usually idle.",
  DORMANT_IDENTITY: "Active again after weeks.",
  DESTRUCTION: "Dropping, truncating or mass deleting, by one that does not usually.",
  PRIVILEGE_CHANGE: "Changing access, by one that does not usually.",
  SILENT_SOURCE: "A repo or sidecar that logs steadily fell silent while others went on.",
} as const;
export type SignalKind = keyof typeof SIGNAL_KINDS;

/** Least severe first. The database orders them the same way. */
export const FINDING_SEVERITIES = ["LOW", "MEDIUM", "HIGH"] as const;
export type FindingSeverity = (typeof FINDING_SEVERITIES)[number];

export const REVIEW_STATUSES = ["OPEN", "CONFIRMED", "EXPECTED"] as const;
export type ReviewStatus = (typeof REVIEW_STATUSES)[number];

export type SubjectDimension = "identity" | "clientHost" | "repo" | "sidecar";

/** What a signal counts: the sum of records, the count, or the distinct datasets of its activities. */
export type SignalUnit = "rows" | "activities" | "datasets";

export interface Signal {
  kind: SignalKind;
  summary: string;
  observed: number;
  expected: number | null;
  unit: SignalUnit;
  /** An ActivityFilter. It never tests statement text, so any token may see it and use it. */
  filter: { from: string; to: string };
}

/** All that was unusual about one subject on one UTC day. Its span is that of its signals. */
export interface Finding extends Span {
  /** Days since 1970. */
  day: number;
  subjectDimension: SubjectDimension;
  subject: string;
  severity: FindingSeverity;
  summary: string;
  /** The strongest first. */
  signals: Signal[];
}

export interface Review {
  time: bigint;
  by: string | null;
  status: ReviewStatus;
  note: string | null;
  muteUntil: bigint | null;
}

export const dayOf = (time: bigint): number => Number(floorTo(time, DAY) / DAY);
export const startOfDay = (day: number): bigint => BigInt(day) * DAY;

/** A name can be too long for an index, so a subject is stored under 128 bits of its SHA-256. */
export function subjectKeyOf({ subjectDimension, subject }: Pick<Finding, "subjectDimension" | "subject">): string {
  return createHash("sha256").update(`${subjectDimension}:${subject}`).digest("hex").slice(0, 32);
}
