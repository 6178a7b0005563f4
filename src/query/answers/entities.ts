// Identities, repos, policies and sessions have no tables: they are groups of activities. So they follow
// a token's filter and retention by themselves.
import { type SQL, sql } from "drizzle-orm";
import { commas } from "../../store/db/sql.ts";
import { type ActivitySet, axisOf, EVERYTHING, narrow } from "../filter/activity-set.ts";
import { passes } from "../filter/condition.ts";
import { type Aggregate, aggregate, keyColumn } from "../plan/aggregate.ts";
import type { Reader } from "../run/reader.ts";
import { DIMENSIONS, type DimensionName } from "../vocabulary/dimensions.ts";

export interface Entity {
  key: string;
  name: string | null;
  firstSeen: string;
  lastSeen: string;
  /** Only a repo has these three. */
  type?: string | null;
  host?: string | null;
  port?: string | null;
  /** Only a session has this. */
  startedAt?: string;
}

interface EntityDeclaration {
  key: DimensionName;
  /** More dimensions to group by. They become the columns key1, key2 and so on. */
  by: DimensionName[];
  /** The SQL aggregate over those groups for each field. */
  fields: Partial<Record<keyof Entity, SQL>>;
}

/** Takes these fields, which are key1, key2 and so on, from the group with the latest activity. */
function latest(...names: (keyof Entity)[]): EntityDeclaration["fields"] {
  const columns = names.map((_, index) => keyColumn(index + 1));
  const order = commas([sql`"lastSeen" desc`, ...columns]);
  return Object.fromEntries(
    names.map((name, index) => [name, sql`nullif((array_agg(${columns[index]} order by ${order}))[1], '')`]),
  );
}

export const ENTITIES = {
  identity: { key: "identity", by: [], fields: { name: sql`key0` } },
  repo: {
    key: "repoKey",
    by: ["repo", "repoType", "repoHost", "repoPort"],
    fields: latest("name", "type", "host", "port"),
  },
  policy: {
    key: "policyKey",
    by: ["policy"],
    fields: { name: sql`(array_agg(key1 order by "lastSeen" desc, key1) filter (where key1 <> ''))[1]` },
  },
  session: {
    key: "session",
    by: ["connectedAt"],
    fields: { name: sql`key0`, startedAt: sql`coalesce(min(nullif(key1, '')::bigint), min("firstSeen"))` },
  },
} satisfies Record<string, EntityDeclaration>;

export type EntityKind = keyof typeof ENTITIES;

async function selectGroups(reader: Reader, { key, by }: EntityDeclaration, set: ActivitySet): Promise<Aggregate> {
  const seenBy = (names: DimensionName[]): Promise<Aggregate> =>
    aggregate(
      reader,
      [set],
      names.map((name) => axisOf(name)),
      ["firstSeen", "lastSeen"],
    );
  if (!DIMENSIONS[key].isList) return seenBy([key, ...by]);
  // A violation with an id and no name is in no group by name, so the groups by key alone are added.
  const [named, all] = await Promise.all([seenBy([key, ...by]), seenBy([key])]);
  return {
    sql: sql`select key0, key1, "firstSeen", "lastSeen" from (${named.sql}) as named
      union all select key0, '', "firstSeen", "lastSeen" from (${all.sql}) as keyed`,
    sources: all.sources,
  };
}

/** The SQL that gives an Entity row for each entity that has an activity in the set. */
export async function selectEntities(reader: Reader, kind: EntityKind, set: ActivitySet): Promise<Aggregate> {
  const { fields }: EntityDeclaration = ENTITIES[kind];
  const groups = await selectGroups(reader, ENTITIES[kind], set);
  const columns = Object.entries(fields).map(([name, value]) => sql`${value} as ${sql.identifier(name)}`);
  return {
    sql: sql`select key0 as key, min("firstSeen") as "firstSeen", max("lastSeen") as "lastSeen", ${commas(columns)}
      from (${groups.sql}) as groups where key0 <> '' group by key0`,
    sources: groups.sources,
  };
}

export async function findEntities(
  reader: Reader,
  kind: EntityKind,
  keys: readonly string[],
): Promise<(Entity | null)[]> {
  const test = { dimension: ENTITIES[kind].key, in: [...new Set(keys)] };
  const set = narrow(
    EVERYTHING,
    DIMENSIONS[test.dimension].isList ? { entryTests: [test] } : { conditions: [passes(test)] },
  );
  const { sql: statement, sources } = await selectEntities(reader, kind, set);
  const found = new Map((await reader.run<Entity>(kind, statement, sources)).map((entity) => [entity.key, entity]));
  return keys.map((key) => found.get(key) ?? null);
}

/** If several repos have this name now, it gives the one that was seen last. */
export async function findRepoByName(reader: Reader, name: string): Promise<Entity | null> {
  const repos = await selectEntities(reader, "repo", EVERYTHING);
  const statement = sql`select * from (${repos.sql}) as repos where name = ${name} order by "lastSeen" desc, key limit 1`;
  return (await reader.run<Entity>("repo", statement, repos.sources))[0] ?? null;
}
