import { assertObjectType, type GraphQLSchema } from "graphql";
import "./activity.ts";
import "./activity-set.ts";
import { builder } from "./builder.ts";
import "./identity.ts";
import "./policy.ts";
import "./repo.ts";
import "./scalars.ts";
import "./session.ts";
import "./slice.ts";

export const schema: GraphQLSchema = builder.toSchema();

// The Relay plugin has no option that describes this argument.
for (const id of assertObjectType(schema.getType("Query")).getFields().node?.args ?? [])
  id.description = "The id field of a node.";
