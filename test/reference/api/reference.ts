import { readFileSync } from "node:fs";
import { buildSchema, graphqlSync } from "graphql";
import type { Activity } from "./activity.ts";
import { root } from "./root.ts";

const schema = buildSchema(readFileSync(new URL("../../../schema.graphql", import.meta.url), "utf8"));

/** Answers GraphQL from memory, the slow and obvious way, with no code from src/. Activities stand oldest first. */
export function createReference(activities: Activity[]) {
  const rootValue = root(activities);
  return (source: string) => {
    const { data, errors } = graphqlSync({ schema, source, rootValue });
    if (errors) throw errors[0];
    return data;
  };
}
