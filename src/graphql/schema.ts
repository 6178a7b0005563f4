import { assertObjectType, type GraphQLSchema } from "graphql";
import "./types/activity.ts";
import "./types/activity-set.ts";
import { builder } from "./builder.ts";
import "./types/finding.ts";
import "./types/identity.ts";
import "./types/policy.ts";
import "./types/repo.ts";
import "./types/review-finding.ts";
import "./inputs/scalars.ts";
import "./types/session.ts";
import "./types/slice.ts";

export const schema: GraphQLSchema = builder.toSchema();

// The Relay plugin has no option that describes this argument.
for (const id of assertObjectType(schema.getType("Query")).getFields().node?.args ?? [])
  id.description = "The id field of a node.";
