// Logarithmic histograms: bins add up across rollups, and each is narrow enough for 1% accuracy.
import { type SQL, sql } from "drizzle-orm";

const GROWTH = 1.02;

/** 0 for zero; else bin k holds sizes from GROWTH^(k-1) up to GROWTH^k, and has the number's sign. */
export function binOf(value: SQL): SQL {
  // Each step costs a scan time. So the cast does the rounding, and a little over a half makes that a ceiling.
  const ofSize = (size: SQL): SQL =>
    sql`(ln(${size}) * ${sql.raw(`${1 / Math.log(GROWTH)}::float8 + 0.5000001::float8`)})::int`;
  return sql`(case when ${value} >= 1 then ${ofSize(value)} when ${value} <= -1 then -${ofSize(sql`-${value}`)} else sign(${value})::int end)`;
}

/** The number nearest, in ratio, to every whole number in the bin. Below 50 a bin holds one at most. */
export function valueOfBin(bin: number): number {
  if (bin <= 0) return bin === 0 ? 0 : -valueOfBin(-bin);
  const lowest = Math.ceil(GROWTH ** (bin - 1));
  const highest = Math.ceil(GROWTH ** bin) - 1;
  return (2 * lowest * highest) / (lowest + highest);
}

/** What `valueOfBin` gives, as SQL. */
export function valueOfBinSql(bin: SQL): SQL {
  const growth = sql.raw(`${GROWTH}::float8`);
  const lowest = sql`ceil(${growth} ^ (abs(${bin}) - 1))`;
  const highest = sql`(ceil(${growth} ^ abs(${bin})) - 1)`;
  return sql`(sign(${bin}) * 2 * ${lowest} * ${highest} / (${lowest} + ${highest}))`;
}
