// What identities, repos, policies and sessions have in common.
import type { FieldMap, ObjectFieldBuilder, ObjectRef } from "@pothos/core";
import { ApiError } from "../../model/errors.ts";
import { storable } from "../../model/values.ts";
import { ENTITIES, type Entity, type EntityKind } from "../../query/answers/entities.ts";
import { countEntities, type EntityList, type EntityOrder, readEntityPage } from "../../query/answers/entity-pages.ts";
import { readSeenValues } from "../../query/answers/seen-values.ts";
import { EVERYTHING, pinnedTo } from "../../query/filter/activity-set.ts";
import type { PageArguments } from "../../query/records/page.ts";
import { parseInstant } from "../../query/time/instant.ts";
import type { DimensionName } from "../../query/vocabulary/dimensions.ts";
import { builder, type Context, type SchemaTypes } from "../builder.ts";
import { DirectionEnum, EntityOrderEnum } from "../inputs/enums.ts";
import { FilterInput, filtered } from "../inputs/filter.ts";
import { type Connection, connection, connectionType } from "./connection.ts";
import { ActivitySetType, type EntityNode } from "./refs.ts";

export const entityNode = (kind: EntityKind, key: string, entity?: Entity): EntityNode => ({
  key,
  entity,
  set: pinnedTo(ENTITIES[kind].key, key),
});

export const optionalEntityNode = (kind: EntityKind, key: string | null | undefined): EntityNode | null =>
  key ? entityNode(kind, key) : null;

/** Gives null unless the entity has an activity that the caller may see. */
export async function findNode(kind: EntityKind, key: string, { loaders }: Context): Promise<EntityNode | null> {
  const entity = await loaders.entity(kind, storable(key));
  return entity && entityNode(kind, entity.key, entity);
}

export async function entityOf(kind: EntityKind, node: EntityNode, { loaders }: Context): Promise<Entity> {
  const entity = node.entity ?? (await loaders.entity(kind, node.key));
  if (!entity) throw new ApiError("UNAVAILABLE", `The ${kind} was pruned while it was being read.`);
  return entity;
}

/** The values of a dimension among the entity's activities, most recently seen first. */
export function seenValues({ set }: EntityNode, dimension: DimensionName, { loaders }: Context): Promise<string[]> {
  return loaders.ask(["values", dimension], set, (reader, sets) => readSeenValues(reader, sets, dimension));
}

type EntityFieldBuilder = ObjectFieldBuilder<SchemaTypes, EntityNode>;

export function entityType(
  kind: EntityKind,
  type: ObjectRef<SchemaTypes, EntityNode>,
  description: string,
  fields: (t: EntityFieldBuilder) => FieldMap,
): void {
  builder.node(type, {
    description,
    interfaces: [ActivitySetType],
    id: { resolve: ({ key }) => key },
    loadOne: (key, context) => findNode(kind, key, context),
    fields,
  });
}

export function seenFields(t: EntityFieldBuilder, kind: EntityKind): FieldMap {
  const seen = (name: "firstSeen" | "lastSeen", description: string) =>
    t.field({
      type: "DateTime",
      description,
      resolve: async (node, _args, context) => (await entityOf(kind, node, context))[name],
    });
  return {
    firstSeen: seen("firstSeen", "The time of its first activity."),
    lastSeen: seen("lastSeen", "The time of its latest activity."),
  };
}

export function entityConnection(
  list: EntityList,
  order: EntityOrder,
  page: PageArguments,
  { reader }: Context,
): Connection<EntityNode> {
  return connection(
    async () => {
      const { edges, pageInfo } = await readEntityPage(reader, list, order, page);
      return {
        pageInfo,
        edges: edges.map(({ node, cursor }) => ({ cursor, node: entityNode(list.kind, node.key, node) })),
      };
    },
    () => countEntities(reader, list),
  );
}

export const LIST_FILTER_DESCRIPTION =
  "Keeps those with at least one matching activity. It does not narrow the fields below them.";

export function entityListField(
  name: string,
  kind: EntityKind,
  type: ObjectRef<SchemaTypes, EntityNode>,
  description: string,
): void {
  const connectionRef = connectionType(type);
  builder.queryField(name, (t) =>
    t.field({
      type: connectionRef,
      nullable: true,
      description,
      args: {
        filter: t.arg({ type: FilterInput, description: LIST_FILTER_DESCRIPTION }),
        search: t.arg.string({ description: "A part of the name, in any letter case." }),
        lastSeenBefore: t.arg({ type: "DateTime", description: "Keeps those with no activity at this time or later." }),
        orderBy: t.arg({ type: EntityOrderEnum, defaultValue: "name", description: "What to sort by." }),
        direction: t.arg({ type: DirectionEnum, defaultValue: "ASC", description: "Which way to sort." }),
        ...t.arg.connectionArgs(),
      },
      resolve: (_root, { filter, search, lastSeenBefore = null, orderBy, direction, ...page }, context) => {
        const list = {
          kind,
          activeIn: filter ? filtered(EVERYTHING, filter, context) : null,
          search: search ? storable(search) : null,
          lastSeenBefore: lastSeenBefore === null ? null : parseInstant(lastSeenBefore, context.reader.rules.now),
        };
        return entityConnection(list, { by: orderBy ?? "name", direction: direction ?? "ASC" }, page, context);
      },
    }),
  );
}
