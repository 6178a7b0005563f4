import { ApiError } from "../../model/errors.ts";
import {
  FINDING_SEVERITIES,
  type FindingSeverity,
  type Review,
  SIGNAL_KINDS,
  type Signal,
  type SignalKind,
  startOfDay,
} from "../../model/findings.ts";

import { type InstantInput, readFilter } from "../../query/filter/filter.ts";
import { countFindings, readFindingPage } from "../../query/findings/finding-pages.ts";
import { watchFindings } from "../../query/findings/raised-findings.ts";
import { findFinding, findingKeyOf, type StoredFinding } from "../../query/findings/stored-finding.ts";
import type { Reader } from "../../query/run/reader.ts";
import { parseInstant } from "../../query/time/instant.ts";
import { DEFAULT_QUERY_LIMITS } from "../../query/vocabulary/limits.ts";

import { builder, type Context } from "../builder.ts";
import { DimensionEnum } from "../inputs/enums.ts";
import { connection, connectionType } from "./connection.ts";
import { ActivitySetType, type HasSet } from "./refs.ts";

const SignalKindEnum = builder.enumType("SignalKind", {
  description: "A way in which a day can be unusual.",
  values: Object.fromEntries(
    Object.entries(SIGNAL_KINDS).map(([kind, description]) => [kind, { value: kind as SignalKind, description }]),
  ),
});

const SeverityEnum = builder.enumType("FindingSeverity", {
  description: "LOW is context. MEDIUM and HIGH are worth a person's time, and are rare.",
  values: {
    LOW: { description: "One weak signal." },
    MEDIUM: { description: "One strong signal, or several weak ones." },
    HIGH: { description: "One extreme signal, or several that add up to one." },
  } as const,
});

export const StatusEnum = builder.enumType("ReviewStatus", {
  description: "What a reviewer made of a finding.",
  values: {
    OPEN: { description: "Not decided yet." },
    CONFIRMED: { description: "Something was wrong." },
    EXPECTED: { description: "It was harmless, or is muted." },
  } as const,
});

const SignalType = builder.objectRef<Signal & HasSet>("Signal").implement({
  description:
    "One way in which a day differed from the subject's past or its peers', and the set of activities that show it.",
  interfaces: [ActivitySetType],
  fields: (t) => ({
    kind: t.expose("kind", { type: SignalKindEnum, description: "What was unusual." }),
    summary: t.exposeString("summary", {
      description: "Such as: Read 250,000 rows labelled CCN; on a usual day, 900.",
    }),
    observed: t.exposeFloat("observed", { description: "What it saw, in `unit`." }),
    expected: t.exposeFloat("expected", {
      nullable: true,
      description: "What is usual, in `unit`. Null where there is no past to compare with.",
    }),
    unit: t.exposeString("unit", {
      description:
        "Which of its `stats` is observed: rows (the sum of records), activities (the count) or datasets (distinct).",
    }),
    filter: t.expose("filter", { type: "JSON", description: "The ActivityFilter that selects its activities." }),
  }),
});

const ReviewType = builder.objectRef<Review>("Review").implement({
  description: "What someone made of a finding.",
  fields: (t) => ({
    time: t.expose("time", { type: "DateTime", description: "When it was given." }),
    by: t.exposeString("by", { nullable: true, description: "The token's name; null without tokens." }),
    status: t.expose("status", { type: StatusEnum, description: "The status that it gave the finding." }),
    note: t.exposeString("note", { nullable: true, description: "The reviewer's own words." }),
    muteUntil: t.expose("muteUntil", { type: "DateTime", nullable: true, description: "The end of its mute." }),
  }),
});

/** Every way to a finding passes through this. */
export function findingsReader({ reader, seesEverything }: Context): Reader {
  if (seesEverything) return reader;
  throw new ApiError("FORBIDDEN", "Findings compare across everyone, so they need a token without a filter.");
}

export const instantOf = (value: InstantInput | null | undefined, { rules }: Reader): bigint | null =>
  value === null || value === undefined ? null : parseInstant(value, rules.now);

export const FindingType = builder.objectRef<StoredFinding>("Finding");

builder.node(FindingType, {
  description: "All that was unusual about one subject on one UTC day. Its id follows from those two alone.",
  id: { resolve: findingKeyOf },
  loadOne: (key, context) => findFinding(findingsReader(context), key),
  fields: (t) => ({
    subjectDimension: t.expose("subjectDimension", {
      type: DimensionEnum,
      description: "IDENTITY, CLIENT_HOST, REPO or SIDECAR.",
    }),
    subject: t.exposeString("subject", { description: "Its value of that dimension." }),
    day: t.field({ type: "DateTime", description: "The start of its UTC day.", resolve: ({ day }) => startOfDay(day) }),
    from: t.expose("from", { type: "DateTime", description: "The start of the span of its signals." }),
    to: t.expose("to", { type: "DateTime", description: "The end of the span of its signals, exclusive." }),
    severity: t.expose("severity", { type: SeverityEnum, description: "How much it deserves a look." }),
    summary: t.exposeString("summary", { description: "One plain sentence." }),
    signals: t.field({
      type: [SignalType],
      description: "The strongest first.",
      // The caller did not write these filters, so the server's limits on filters do not apply to them.
      resolve: ({ signals }, _args, { reader }) =>
        signals.map((signal) => ({
          ...signal,
          set: readFilter(signal.filter, { ...reader.rules, limits: DEFAULT_QUERY_LIMITS }),
        })),
    }),
    status: t.expose("status", {
      type: StatusEnum,
      description: "That of its latest review. Without one: EXPECTED if it is muted, else OPEN.",
    }),
    reviews: t.expose("reviews", { type: [ReviewType], description: "Oldest first. None is ever changed." }),
  }),
});

const FindingConnection = connectionType(FindingType);

builder.queryField("findings", (t) =>
  t.field({
    type: FindingConnection,
    nullable: true,
    description:
      "What deserves a look, the latest day first and then the most severe. A finding is listed if its day overlaps the range.",
    args: {
      from: t.arg({ type: "DateTime", description: "Inclusive." }),
      to: t.arg({ type: "DateTime", description: "Exclusive." }),
      severity: t.arg({ type: [SeverityEnum], description: "Left out: all." }),
      kind: t.arg({ type: [SignalKindEnum], description: "Keeps those with a signal of one of these kinds." }),
      status: t.arg({ type: [StatusEnum], description: "Left out: all." }),
      subject: t.arg.string({ description: "The name of an identity, a client host, a repo or a sidecar." }),
      ...t.arg.connectionArgs(),
    },
    resolve: (_root, { from, to, severity, kind, status, subject, ...page }, context) => {
      const reader = findingsReader(context);
      const filter = { from: instantOf(from, reader), to: instantOf(to, reader), severity, kind, status, subject };
      return connection(
        () => readFindingPage(reader, filter, page),
        () => countFindings(reader, filter),
      );
    },
  }),
);

builder.subscriptionField("findingRaised", (t) =>
  t.field({
    type: FindingType,
    description: "A finding as it appears, and again when its severity rises.",
    args: { severity: t.arg({ type: [SeverityEnum], description: "Left out: all." }) },
    subscribe: (_root, { severity }, context) =>
      watchFindings(findingsReader(context), (severity as FindingSeverity[] | null) ?? FINDING_SEVERITIES),
    resolve: (finding) => finding as StoredFinding,
  }),
);
