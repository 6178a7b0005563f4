import type * as blocks from "../../model/blocks.ts";
import { scaleOf } from "../../query/vocabulary/measures.ts";
import { builder } from "../builder.ts";
import { restrictedFields, textFields } from "./plain-fields.ts";

export const LoggedIdentityType = builder.objectRef<blocks.LoggedIdentity>("LoggedIdentity").implement({
  description: "The identity block of one record.",
  fields: (t) => ({
    ...textFields(t, {
      endUser: "The person, usually from single sign-on.",
      endUserEmail: "The person's email address.",
      repoUser: "The database account used.",
      group: "The group that gave access.",
      dbRole: "The database role in force.",
      authDB: "MongoDB: the database that holds the account.",
    }),
    userGroups: t.exposeStringList("userGroups", { description: "All of the person's groups." }),
  }),
});

export const LoggedRepoType = builder.objectRef<blocks.LoggedRepo>("LoggedRepo").implement({
  description: "The repo block of one record.",
  fields: (t) => ({
    ...textFields(t, {
      repoId: "The repo's id.",
      name: "Its name at the time.",
      type: "The kind of database, in lower case.",
      host: "The database's host.",
    }),
    port: t.exposeInt("port", { nullable: true, description: "The database's port." }),
  }),
});

export const CyralContextType = builder.objectRef<blocks.CyralContext>("CyralContext").implement({
  description: "What a client using a service account said about its caller. Nothing verifies it.",
  fields: (t) => ({
    ...textFields(t, { user: "The caller.", userGroup: "The caller's group.", serviceName: "The calling service." }),
    ...restrictedFields(t, "JSON", { attributes: "Whatever else the client said." }),
  }),
});

export const ClientType = builder.objectRef<blocks.Client>("Client").implement({
  description: "The client's end of a connection.",
  fields: (t) => ({
    ...textFields(t, {
      connectionId: "The connection's id, which names its session.",
      host: "The client's address.",
      applicationName: "The name that the client gave itself.",
    }),
    connectionTime: t.expose("connectionTime", {
      type: "DateTime",
      nullable: true,
      description: "When the connection opened.",
    }),
    port: t.exposeInt("port", { nullable: true, description: "The client's port." }),
  }),
});

export const SidecarType = builder.objectRef<blocks.Sidecar>("Sidecar").implement({
  description: "The proxy that logged a record.",
  fields: (t) =>
    textFields(t, {
      sidecarId: "The sidecar's id.",
      name: "Its name.",
      autoScalingGroupInstance: "The node that it ran on.",
    }),
});

export const ConnectionAuthorizationType = builder
  .objectRef<blocks.ConnectionAuthorization>("ConnectionAuthorization")
  .implement({
    description: "Whether the access rules let a connection in.",
    fields: (t) => ({
      authorized: t.exposeBoolean("authorized", { nullable: true, description: "The verdict." }),
      ...textFields(t, {
        reason: "Why. It can read as a success although an access condition failed: trust `authorized`.",
      }),
      accessConditionEvalResults: t.expose("accessConditionEvalResults", {
        type: "JSON",
        nullable: true,
        description: "How each access condition came out.",
      }),
    }),
  });

export const ResponseType = builder.objectRef<blocks.Response>("Response").implement({
  description: "What the database answered.",
  fields: (t) => ({
    ...restrictedFields(t, "String", { message: "The database's reply." }),
    isError: t.exposeBoolean("isError", { description: "The reply was an error." }),
    records: t.expose("records", { type: "Long", nullable: true, description: "Records returned or changed." }),
    bytes: t.expose("bytes", { type: "Long", nullable: true, description: "Bytes returned." }),
    executionTimeMs: t.float({
      nullable: true,
      description: "How long the statement ran, in milliseconds.",
      resolve: ({ executionNanos }) => executionNanos && executionNanos / scaleOf("executionNanos"),
    }),
  }),
});
