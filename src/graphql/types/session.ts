import { EVERYTHING } from "../../query/filter/activity-set.ts";
import { readStoredClient } from "../../query/records/stored-activity.ts";
import { builder } from "../builder.ts";
import { FilterInput, filtered } from "../inputs/filter.ts";
import { loadStats } from "./activity-set.ts";
import { ClientType } from "./blocks.ts";
import { connectionType } from "./connection.ts";
import { ACTIVE_IN, entityConnection, entityNode, entityOf, entityType, findNode, seenValues } from "./entity.ts";
import { IdentityType, RepoType, SessionType } from "./refs.ts";

entityType("session", SessionType, "One client connection.", (t) => ({
  connectionId: t.exposeString("key", { description: "Its id in the log." }),
  startedAt: t.field({
    type: "DateTime",
    description: "client.connectionTime, else its first activity.",
    resolve: async (node, _args, context) => {
      const { startedAt, firstSeen } = await entityOf("session", node, context);
      return startedAt ?? firstSeen;
    },
  }),
  closedAt: t.field({
    type: "DateTime",
    nullable: true,
    description: "The time of its closedConnection activity, if one is stored.",
    resolve: async ({ set }, _args, context) =>
      (await loadStats(context, filtered(set, { activityType: { eq: "closedConnection" } }, context), ["lastSeen"]))
        .lastSeen,
  }),
  identity: t.field({
    type: IdentityType,
    nullable: true,
    description: "That of its latest activity that has one: a pooled connection can serve several.",
    resolve: async (node, _args, context) => entityNode("identity", (await seenValues(node, "identity", context))[0]),
  }),
  repo: t.field({
    type: RepoType,
    nullable: true,
    description: "That of its latest activity that has one.",
    resolve: async (node, _args, context) => entityNode("repo", (await seenValues(node, "repoKey", context))[0]),
  }),
  client: t.field({
    type: ClientType,
    nullable: true,
    description: "The client block of its latest activity.",
    resolve: async (node, _args, context) => readStoredClient((await seenValues(node, "client", context))[0]),
  }),
}));

const SessionConnection = connectionType(SessionType);

builder.queryFields((t) => ({
  sessions: t.field({
    type: SessionConnection,
    nullable: true,
    description: "The connections seen in the logs, latest start first.",
    args: { filter: t.arg({ type: FilterInput, description: ACTIVE_IN }), ...t.arg.connectionArgs() },
    resolve: (_root, { filter, ...page }, context) => {
      const activeIn = filter ? filtered(EVERYTHING, filter, context) : null;
      const list = { kind: "session", activeIn, search: null, lastSeenBefore: null } as const;
      return entityConnection(list, { by: "startedAt", direction: "DESC" }, page, context);
    },
  }),
  session: t.field({
    type: SessionType,
    nullable: true,
    description: "One session, or null if it has no activity.",
    args: { connectionId: t.arg.string({ required: true, description: "client.connectionId, as logged." }) },
    resolve: (_root, { connectionId }, context) => findNode("session", connectionId, context),
  }),
}));
