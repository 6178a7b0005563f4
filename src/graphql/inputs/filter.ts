import { type ActivitySet, narrow } from "../../query/filter/activity-set.ts";
import type { NumberTest } from "../../query/filter/condition.ts";
import { type Filter, readFilter, type StringFilter } from "../../query/filter/filter.ts";
import { DIMENSIONS, PUBLIC_DIMENSIONS } from "../../query/vocabulary/dimensions.ts";
import { builder, type Context } from "../builder.ts";
import "./scalars.ts";

const StringFilterInput = builder.inputRef<StringFilter>("StringFilter").implement({
  description: "A condition on text. Every operator given must hold.",
  fields: (t) => ({
    eq: t.string({ description: "Exactly this value." }),
    in: t.stringList({ description: "One of these values. An empty list matches nothing." }),
    contains: t.string({ description: "Ignores letter case. No character is a wildcard." }),
    startsWith: t.string({ description: "Ignores letter case. No character is a wildcard." }),
    endsWith: t.string({ description: "Ignores letter case. No character is a wildcard." }),
    matches: t.string({
      description: "A PostgreSQL regular expression, found anywhere in the value. Ignores letter case.",
    }),
    isNull: t.boolean({ description: "true: the activity has no value for this at all. false: it has one." }),
  }),
});

export const NumberFilterInput = builder.inputRef<NumberTest>("NumberFilter").implement({
  description: "A condition on a number. Every operator given must hold, and a missing number meets none.",
  fields: (t) => ({
    eq: t.float({ description: "Equal to this." }),
    gt: t.float({ description: "Greater than this." }),
    gte: t.float({ description: "This or greater." }),
    lt: t.float({ description: "Less than this." }),
    lte: t.float({ description: "This or less." }),
  }),
});

export const FilterInput = builder.inputRef<Filter, false>("ActivityFilter");

builder.inputType(FilterInput, {
  description: `Every condition given must hold. A condition set to null is left out.
Conditions on one list (accesses, violations) that stand side by side must hold for the same entry,
and also choose which entries are grouped and counted. Inside \`and\`, \`or\` and \`not\` they only choose activities.`,
  fields: (t) =>
    ({
      from: t.field({ type: "DateTime", description: "At this time or later." }),
      to: t.field({ type: "DateTime", description: "Before this time." }),
      ...Object.fromEntries(
        PUBLIC_DIMENSIONS.map((name) => [
          name,
          t.field({ type: StringFilterInput, description: DIMENSIONS[name].description }),
        ]),
      ),
      timeZone: t.string({
        description: "For hourOfDay and dayOfWeek, in this filter and those inside it. Left out: UTC.",
      }),
      statement: t.field({
        type: StringFilterInput,
        description: "The statement's whole text. Needs the statements scope.",
      }),
      clientNetwork: t.stringList({
        description: "Address ranges, such as 10.0.0.0/8: the client's host is in one of them.",
      }),
      isSensitive: t.boolean({ description: "It touched data marked sensitive." }),
      isError: t.boolean({ description: "The database answered with an error." }),
      policyViolated: t.boolean({ description: "It broke a policy rule." }),
      blocked: t.boolean({ description: "The sidecar stopped it." }),
      records: t.field({ type: NumberFilterInput, description: "Records returned or changed." }),
      bytes: t.field({ type: NumberFilterInput, description: "Bytes returned." }),
      executionTimeMs: t.field({ type: NumberFilterInput, description: "How long it ran, in milliseconds." }),
      and: t.field({ type: [FilterInput], description: "All of these hold, each for an entry of its own." }),
      or: t.field({ type: [FilterInput], description: "At least one of these holds. An empty list matches nothing." }),
      not: t.field({ type: FilterInput, description: "Exactly the activities that this filter leaves out." }),
    }) as never,
});

export function filtered(set: ActivitySet, filter: Filter | null | undefined, { reader }: Context): ActivitySet {
  return filter ? narrow(set, readFilter(filter, reader.rules)) : set;
}
