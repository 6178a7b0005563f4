// Logarithmic histograms: bins add up across rollups, and each is narrow enough for 1% accuracy.
import { type SQL, sql } from "drizzle-orm";

const GROWTH = 1.02;

/** 0 for zero; else bin k holds sizes from GROWTH^(k-1) up to GROWTH^k, and has the number's sign. */
export function binOf(value: SQL): SQL {
  return sql`(sign(${value}) * floor(1 + ln(greatest(abs(${value}), 1)) / ${sql.raw(String(Math.log(GROWTH)))}))::int`;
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
