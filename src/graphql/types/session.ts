import { MILLISECOND } from "../../model/time.ts";
import { EVERYTHING } from "../../query/filter/activity-set.ts";
import { parseInstant } from "../../query/time/instant.ts";
import { readClientPart } from "../../store/packing/unpack-record.ts";
import { builder } from "../builder.ts";
import { DirectionEnum, SessionOrderEnum } from "../inputs/enums.ts";
import { FilterInput, filtered } from "../inputs/filter.ts";
import { loadStats } from "./activity-set.ts";
import { ClientType } from "./blocks.ts";
import { connectionType } from "./connection.ts";
import {
  entityConnection,
  entityOf,
  entityType,
  findNode,
  LIST_FILTER_DESCRIPTION,
  optionalEntityNode,
  seenValues,
} from "./entity.ts";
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
  durationMs: t.float({
    description: "From its first activity to its last.",
    resolve: async (node, _args, context) => {
      const { firstSeen, lastSeen } = await entityOf("session", node, context);
      return Number(BigInt(lastSeen) - BigInt(firstSeen)) / Number(MILLISECOND);
    },
  }),
  identity: t.field({
    type: IdentityType,
    nullable: true,
    description: "That of its latest activity that has one: a pooled connection can serve several.",
    resolve: async (node, _args, context) =>
      optionalEntityNode("identity", (await seenValues(node, "identity", context))[0]),
  }),
  repo: t.field({
    type: RepoType,
    nullable: true,
    description: "That of its latest activity that has one.",
    resolve: async (node, _args, context) =>
      optionalEntityNode("repo", (await seenValues(node, "repoKey", context))[0]),
  }),
  client: t.field({
    type: ClientType,
    nullable: true,
    description: "The client block of its latest activity.",
    resolve: async (node, _args, context) =>
      readClientPart((await seenValues(node, "client", context))[0] ?? "").client,
  }),
}));

const SessionConnection = connectionType(SessionType);

builder.queryFields((t) => ({
  sessions: t.field({
    type: SessionConnection,
    nullable: true,
    description: "The connections seen in the logs, latest start first unless told otherwise.",
    args: {
      filter: t.arg({ type: FilterInput, description: LIST_FILTER_DESCRIPTION }),
      openAt: t.arg({
        type: "DateTime",
        description: "Keeps those with an activity at or before this time, and one at or after it.",
      }),
      orderBy: t.arg({ type: SessionOrderEnum, defaultValue: "startedAt", description: "What to sort by." }),
      direction: t.arg({ type: DirectionEnum, defaultValue: "DESC", description: "Which way to sort." }),
      ...t.arg.connectionArgs(),
    },
    resolve: (_root, { filter, openAt = null, orderBy, direction, ...page }, context) => {
      const list = {
        kind: "session" as const,
        activeIn: filter ? filtered(EVERYTHING, filter, context) : null,
        openAt: openAt === null ? null : parseInstant(openAt, context.reader.rules.now),
      };
      return entityConnection(list, { by: orderBy ?? "startedAt", direction: direction ?? "DESC" }, page, context);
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
