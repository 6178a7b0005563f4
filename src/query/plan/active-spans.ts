// The server guesses how many activities pass a filter, and cannot know that none does, or only those of one day.
// A small rollup can tell that in far less time than a wrong guess costs.
import { type SQL, sql } from "drizzle-orm";
import { ceilTo, floorTo, HOUR, type Span } from "../../model/time.ts";
import { allOf, commas } from "../../store/db/sql.ts";
import { type Grain, holds, ROLLUPS, type RollupKey } from "../../store/tables/rollup-declarations.ts";
import { rollupTables } from "../../store/tables/rollups.ts";
import { intersect, joinSpans, periodsWithin } from "../../store/tables/spans.ts";
import { conjunctsOf, MAX_SPANS, type Predicate } from "../filter/predicate.ts";
import type { Reader } from "../run/reader.ts";
import { readPeriods } from "./periods.ts";

/** Their rollups are large, and the server expects a value of theirs to be rare, so it uses an index. */
const LEFT_TO_INDEXES: RollupKey[] = [
  "sessionId",
  "clientId",
  "contextUserId",
  "fingerprintId",
  "templateId",
  "accessId",
];

interface Probe {
  grain: Grain;
  /** The hours of the first and the last period in which an activity passes. */
  sql: SQL;
}

/** The ids that a predicate reads, if it needs nothing else of a rollup. */
function keysOf({ needs }: Predicate): RollupKey[] | undefined {
  const keys = needs.flatMap((need) => (typeof need === "object" && "key" in need ? need.key : []));
  const isProbed =
    keys.length > 0 && keys.length === needs.length && !keys.some((key) => LEFT_TO_INDEXES.includes(key));
  return isProbed ? keys : undefined;
}

function probeFor(predicates: Predicate[], { from, to }: Span): Probe[] {
  const keys = predicates.flatMap((predicate) => keysOf(predicate) ?? []);
  const rollup = ROLLUPS.find((rollup) => holds(rollup, keys, ["count"]));
  const grain = rollup?.grains.find((grain) => grain <= 24);
  if (!rollup || !grain || keys.length === 0) return [];
  const length = BigInt(grain) * HOUR;
  const periods = periodsWithin(grain, [{ from: floorTo(from, length), to: ceilTo(to, length) }]);
  const hours = sql`select hour from ${rollupTables.get(rollup)} as a where ${periods} and ${allOf(predicates.map((each) => each.sql))}`;
  // The second is looked for only if there is a first.
  return [
    {
      grain,
      sql: sql`(select array[hour, (${hours} order by hour desc limit 1)] from (${hours} order by hour limit 1) as first)`,
    },
  ];
}

/**
 * Leaves out the start and the end of the spans where rollups show that no activity passes. Each negation is tried by
 * itself, which is cheap. All conditions are tried together only where the records would be read otherwise.
 */
export async function activeSpans(
  reader: Reader,
  predicate: Predicate,
  spans: Span[],
  readsRecords: boolean,
): Promise<Span[]> {
  const [first, last] = [spans[0], spans.at(-1)];
  if (!first || !last || !reader.options.useRollups) return spans;
  const probed = conjunctsOf(predicate).filter(keysOf);
  const groups = probed.filter(({ isNegation }) => isNegation).map((negation) => [negation]);
  if (readsRecords && (probed.length > 1 || groups.length === 0)) groups.push(probed);
  const probes = groups.flatMap((group) => probeFor(group, { from: first.from, to: last.to }));
  if (probes.length === 0) return spans;

  const { stale } = await reader.once(readPeriods);
  const [row] = await reader.run<{ found: ([number, number] | null)[] }>(
    "filter",
    sql`select json_build_array(${commas(probes.map((probe) => probe.sql))}) as found`,
  );
  return probes.reduce((left, { grain }, index) => {
    const hours = row?.found[index];
    const active = hours ? [{ from: BigInt(hours[0]) * HOUR, to: BigInt(hours[1] + grain) * HOUR }] : [];
    const narrowed = intersect(left, joinSpans([...active, ...(stale.get(grain) ?? [])]));
    return narrowed.length > MAX_SPANS ? left : narrowed;
  }, spans);
}
