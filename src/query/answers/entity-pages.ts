import { type SQL, sql } from "drizzle-orm";
import { ALL_TIME, earlier, later, MILLISECOND } from "../../model/time.ts";
import { allOf, intLiteral } from "../../store/db/sql.ts";
import { type ActivitySet, axisOf, EVERYTHING } from "../filter/activity-set.ts";
import { textPasses } from "../filter/match-sql.ts";
import { type Aggregate, aggregate } from "../plan/aggregate.ts";
import {
  type Direction,
  FORMS,
  type Page,
  type PageArguments,
  type Position,
  reversed,
  toPage,
  windowOf,
} from "../records/page.ts";
import type { Reader } from "../run/reader.ts";
import { ENTITIES, type Entity, type EntityKind, selectEntities } from "./entities.ts";

export interface EntityList {
  kind: EntityKind;
  /** Only those with an activity in this set. */
  activeIn: ActivitySet | null;
  search?: string | null;
  lastSeenBefore?: bigint | null;
  /** Only those with an activity at or before this time, and one at or after it. */
  openAt?: bigint | null;
}

export interface EntityOrder {
  by: keyof typeof SORT_VALUES;
  direction: Direction;
}

const SORT_VALUES = {
  name: sql`name`,
  firstSeen: sql`"firstSeen" / ${intLiteral(MILLISECOND)}`,
  lastSeen: sql`"lastSeen" / ${intLiteral(MILLISECOND)}`,
  startedAt: sql`"startedAt"`,
  duration: sql`"lastSeen" - "firstSeen"`,
};

/** A user may give a time that does not fit in a bigint. Every time outside the stored years compares alike. */
const timeLiteral = (time: bigint): SQL => intLiteral(later(ALL_TIME.from - 1n, earlier(time, ALL_TIME.to)));

async function selectList(reader: Reader, list: EntityList): Promise<Aggregate> {
  const { kind, activeIn, search, lastSeenBefore = null, openAt = null } = list;
  const [all, active] = await Promise.all([
    selectEntities(reader, kind, EVERYTHING),
    activeIn && aggregate(reader, [activeIn], [axisOf(ENTITIES[kind].key)], []),
  ]);
  const conditions: SQL[] = [];
  if (active) conditions.push(sql`key in (select key0 from (${active.sql}) as active)`);
  if (search) conditions.push(textPasses(sql`name`, { contains: search }));
  if (lastSeenBefore !== null) conditions.push(sql`"lastSeen" < ${timeLiteral(lastSeenBefore)}`);
  if (openAt !== null) conditions.push(sql`${timeLiteral(openAt)} between "firstSeen" and "lastSeen"`);
  return {
    sql: sql`select * from (${all.sql}) as entities where ${allOf(conditions)}`,
    sources: [...new Set([...all.sources, ...(active?.sources ?? [])])],
  };
}

export async function countEntities(reader: Reader, list: EntityList): Promise<number> {
  const { sql: rows, sources } = await selectList(reader, list);
  const [row] = await reader.run<{ count: string }>("count", sql`select count(*) from (${rows}) as list`, sources);
  return Number(row?.count);
}

/** Whether a row comes after the position. Rows without a name come last, and ties go by key. */
function follows([value, key]: Position, direction: Direction, orSame: boolean): SQL {
  const byKey = sql`key ${sql.raw(orSame ? ">=" : ">")} ${key}`;
  if (value === null) return sql`(sort is null and ${byKey})`;
  return sql`(sort is null or sort ${sql.raw(direction === "ASC" ? ">" : "<")} ${value} or (sort = ${value} and ${byKey}))`;
}

export async function readEntityPage(
  reader: Reader,
  list: EntityList,
  { by, direction }: EntityOrder,
  page: PageArguments,
): Promise<Page<Entity>> {
  const ordering = { name: `${list.kind}:${by}`, forms: [by === "name" ? /^(null$|")/ : FORMS.time, FORMS.text] };
  const window = windowOf(page, ordering);
  const { sql: rows, sources } = await selectList(reader, list);
  const bounds = [
    ...(window.after ? [follows(window.after, direction, false)] : []),
    ...(window.before ? [sql`not ${follows(window.before, direction, true)}`] : []),
  ];
  const order = window.isBackward
    ? `sort ${reversed(direction)} nulls first, key desc`
    : `sort ${direction} nulls last, key`;
  const entities = await reader.run<Entity & { sort: string | null }>(
    list.kind,
    sql`select * from (select *, ${SORT_VALUES[by]} as sort from (${rows}) as list) as sorted
      where ${allOf(bounds)} order by ${sql.raw(order)} limit ${intLiteral(window.take)}`,
    sources,
  );
  return toPage(entities, window, page, ordering, ({ sort, key }) => [sort, key]);
}
