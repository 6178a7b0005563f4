import { DIMENSIONS, type DimensionName, PUBLIC_DIMENSIONS } from "../../query/vocabulary/dimensions.ts";
import { MEASURES, type MeasureName } from "../../query/vocabulary/measures.ts";
import { builder } from "../builder.ts";

const constantCase = (name: string): string => name.replace(/[A-Z]/g, "_$&").toUpperCase();

export const DimensionEnum = builder.enumType("Dimension", {
  description: "What activities can be filtered by, grouped by and counted by.",
  values: Object.fromEntries(
    PUBLIC_DIMENSIONS.map((name) => [constantCase(name), { value: name, description: DIMENSIONS[name].description }]),
  ) as Record<string, { value: DimensionName }>,
});

export const MeasureEnum = builder.enumType("Measure", {
  description: "A number to rank groups by, or to keep them by.",
  values: Object.fromEntries(
    Object.entries(MEASURES).map(([name, { description }]) => [name, { value: name as MeasureName, description }]),
  ) as Record<string, { value: MeasureName }>,
});

export const QuantityEnum = builder.enumType("Quantity", {
  description: "One of an activity's numbers.",
  values: {
    RECORDS: { value: "records", description: "Records returned or changed." },
    BYTES: { value: "bytes", description: "Bytes returned." },
    EXECUTION_TIME: { value: "executionNanos", description: "How long it ran, in milliseconds." },
  } as const,
});

export const DirectionEnum = builder.enumType("Direction", {
  description: "Which way to sort. Missing values come last either way.",
  values: {
    ASC: { description: "Smallest, earliest or A first." },
    DESC: { description: "Largest, latest or Z first." },
  } as const,
});

export const ActivityOrderEnum = builder.enumType("ActivityOrder", {
  description: "What to sort activities by. Those without the number come last, in either direction.",
  values: {
    TIME: { value: "time", description: "When it began." },
    RECORDS: { value: "records", description: "Records returned or changed." },
    BYTES: { value: "bytes", description: "Bytes returned." },
    EXECUTION_TIME: { value: "executionNanos", description: "How long it ran." },
  } as const,
});

export const EntityOrderEnum = builder.enumType("EntityOrder", {
  description: "What to sort identities, repos and policies by.",
  values: {
    NAME: { value: "name", description: "Its name, by code point." },
    FIRST_SEEN: { value: "firstSeen", description: "The time of its first activity." },
    LAST_SEEN: { value: "lastSeen", description: "The time of its latest activity." },
  } as const,
});

export const SessionOrderEnum = builder.enumType("SessionOrder", {
  description: "What to sort sessions by.",
  values: {
    START: { value: "startedAt", description: "When it started." },
    DURATION: { value: "duration", description: "The time from its first activity to its last." },
  } as const,
});
