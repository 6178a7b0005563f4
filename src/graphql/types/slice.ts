import type { Pin } from "../../query/filter/activity-set.ts";
import { DIMENSIONS, PUBLIC_DIMENSIONS } from "../../query/vocabulary/dimensions.ts";
import { builder } from "../builder.ts";
import { ActivitySetType, SliceType } from "./refs.ts";

const SliceKeyType = builder.objectRef<Pin[]>("SliceKey").implement({
  description: "A group's values. Dimensions that it was not grouped by are null.",
  fields: (t) =>
    Object.fromEntries(
      PUBLIC_DIMENSIONS.map((name) => [
        name,
        t.string({
          nullable: true,
          description: DIMENSIONS[name].description,
          resolve: (key) => key.find(({ dimension }) => dimension === name)?.value,
        }),
      ]),
    ),
});

builder.objectType(SliceType, {
  description: "A row of a breakdown or a timeseries, and the set of activities behind it.",
  interfaces: [ActivitySetType],
  fields: (t) => ({
    key: t.expose("key", { type: SliceKeyType, description: "The values that it was grouped by." }),
    name: t.string({
      description: "The key's values joined by ' / ', with '(none)' for null; 'all' without a key. For legends.",
      resolve: ({ key, isOthers }) => {
        if (isOthers) return "(others)";
        return key.length > 0 ? key.map(({ value }) => value ?? "(none)").join(" / ") : "all";
      },
    }),
    isOthers: t.boolean({
      description: "It is the row that `others` adds. Its name is '(others)', and its key's values are null.",
      resolve: ({ isOthers }) => isOthers ?? false,
    }),
    time: t.expose("time", { type: "DateTime", nullable: true, description: "The bucket's start, in a timeseries." }),
  }),
});
