import { identityOf, policyKeyOf, repoKeyOf } from "../../model/entities.ts";
import { EVERYTHING } from "../../query/filter/activity-set.ts";
import { watchActivities } from "../../query/records/new-activities.ts";
import { FORMS, fits } from "../../query/records/page.ts";
import { findActivity, findByActivityId, type StoredActivity } from "../../query/records/stored-activity.ts";
import { violationsOf } from "../../query/records/violation-pages.ts";
import { builder, type Context } from "../builder.ts";
import { FilterInput, filtered } from "../inputs/filter.ts";
import * as blocks from "./blocks.ts";
import { optionalEntityNode } from "./entity.ts";
import { restrictedFields, textFields } from "./plain-fields.ts";
import { ActivityType, IdentityType, PolicyType, RepoType, SessionType, ViolationType } from "./refs.ts";
import { RequestType } from "./request.ts";

const idOf = ({ time, key }: StoredActivity): string => `${time}:${key}`;

async function loadActivity(id: string, { reader }: Context): Promise<StoredActivity | null> {
  const [time = "", key = ""] = id.split(":");
  return fits([time, key], [FORMS.time, FORMS.key]) ? findActivity(reader, BigInt(time), key) : null;
}

builder.node(ActivityType, {
  description: "One log record: a query, a connection or a refusal.",
  id: { resolve: idOf },
  loadOne: loadActivity,
  fields: (t) => ({
    ...textFields(t, {
      activityId: "The record's id in the log.",
      service: "The sidecar service that wrote it, such as pg-wire.",
      stream: "The container's output stream.",
    }),
    time: t.expose("time", { type: "DateTime", description: "When it began." }),
    timeNanos: t.string({
      description: "Epoch nanoseconds, as a string because a JSON number would round them.",
      resolve: ({ time }) => `${time}`,
    }),
    activityTypes: t.exposeStringList("activityTypes", {
      description: "What it was, such as query, fullTableScan or authenticationFailure.",
    }),
    identity: t.field({
      type: IdentityType,
      nullable: true,
      description: "Who acted.",
      resolve: ({ loggedIdentity }) => optionalEntityNode("identity", identityOf(loggedIdentity)),
    }),
    repo: t.field({
      type: RepoType,
      nullable: true,
      description: "The database, as it is called now.",
      resolve: ({ loggedRepo }) => optionalEntityNode("repo", repoKeyOf(loggedRepo)),
    }),
    session: t.field({
      type: SessionType,
      nullable: true,
      description: "The connection that it came over.",
      resolve: ({ client }) => optionalEntityNode("session", client?.connectionId),
    }),
    loggedIdentity: t.expose("loggedIdentity", {
      type: blocks.LoggedIdentityType,
      nullable: true,
      description: "The identity block as this record logged it.",
    }),
    loggedRepo: t.expose("loggedRepo", {
      type: blocks.LoggedRepoType,
      nullable: true,
      description: "The repo block as this record logged it, whatever the repo is called now.",
    }),
    cyralContext: t.expose("cyralContext", {
      type: blocks.CyralContextType,
      nullable: true,
      description: "What the client said about its caller.",
    }),
    client: t.expose("client", { type: blocks.ClientType, nullable: true, description: "Where it came from." }),
    sidecar: t.expose("sidecar", {
      type: blocks.SidecarType,
      nullable: true,
      description: "The proxy that logged it.",
    }),
    connectionAuthorization: t.expose("connectionAuthorization", {
      type: blocks.ConnectionAuthorizationType,
      nullable: true,
      description: "Whether the connection was let in.",
    }),
    networkAccessControl: t.expose("networkAccessControl", {
      type: "JSON",
      nullable: true,
      description: "Why the network rules let it in or kept it out.",
    }),
    request: t.field({
      type: RequestType,
      nullable: true,
      description: "The statement and what it touched.",
      resolve: ({ request, loggedRepo }) => request && { ...request, repoType: loggedRepo?.type ?? null },
    }),
    response: t.expose("response", {
      type: blocks.ResponseType,
      nullable: true,
      description: "What the database answered.",
    }),
    policyViolated: t.exposeBoolean("policyViolated", { description: "It broke a policy rule." }),
    violations: t.field({ type: [ViolationType], description: "Each rule that it broke.", resolve: violationsOf }),
    blocked: t.exposeBoolean("blocked", { description: "The sidecar stopped it." }),
    ...restrictedFields(t, "String", {
      connectionError: "Why the connection failed.",
      raw: "The whole record as JSON text, unknown fields included.",
    }),
  }),
});

builder.node(ViolationType, {
  description: "One policy rule that one activity broke.",
  id: { resolve: ({ activity, index }) => `${idOf(activity)}:${index}` },
  loadOne: async (id, context) => {
    const activity = await loadActivity(id, context);
    return activity && violationsOf(activity)[Number(id.split(":")[2])];
  },
  fields: (t) => ({
    time: t.field({
      type: "DateTime",
      description: "The time of its activity.",
      resolve: ({ activity }) => activity.time,
    }),
    policy: t.field({
      type: PolicyType,
      nullable: true,
      description: "The policy, as it is called now.",
      resolve: (violation) => optionalEntityNode("policy", policyKeyOf(violation)),
    }),
    ...textFields(t, {
      policyId: "The policy's id as this record logged it.",
      policyName: "The policy's name as this record logged it.",
      severity: "low, medium or high.",
      label: "The data label that the rule protects.",
      accessType: "What was done to that data, in lower case.",
      selectedIdentity: "The identity or group whose rule applied.",
    }),
    reasons: t.exposeStringList("reasons", { description: "The sidecar's explanations." }),
    activity: t.expose("activity", { type: ActivityType, description: "The record that it is part of." }),
  }),
});

builder.queryField("activity", (t) =>
  t.field({
    type: ActivityType,
    nullable: true,
    description: "By the activityId in the log; the latest, should several have it.",
    args: { activityId: t.arg.string({ required: true, description: "The id as logged." }) },
    resolve: (_root, { activityId }, { reader }) => findByActivityId(reader, activityId),
  }),
);

builder.subscriptionType({
  description: "Live events, sent as Server-Sent Events.",
  fields: (t) => ({
    activityAdded: t.field({
      type: ActivityType,
      description: "Matching activities as they are stored, whichever process imports them.",
      args: { filter: t.arg({ type: FilterInput, description: "Which activities to send." }) },
      subscribe: (_root, { filter }, context) => watchActivities(context.reader, filtered(EVERYTHING, filter, context)),
      resolve: (activity) => activity as StoredActivity,
    }),
  }),
});
