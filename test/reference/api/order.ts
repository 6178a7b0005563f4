export type Direction = "ASC" | "DESC";
export type Sortable = string | number | bigint | null;

/** Text by code point, which is the order of its UTF-8 bytes; nulls last in either direction. */
export function compare(a: Sortable, b: Sortable, direction: Direction = "ASC"): number {
  if (a === b) return 0;
  if (a === null) return 1;
  if (b === null) return -1;
  const isBefore = typeof a === "string" ? Buffer.compare(Buffer.from(a), Buffer.from(String(b))) < 0 : a < b;
  return isBefore === (direction === "ASC") ? -1 : 1;
}

export function compareAll(a: Sortable[], b: Sortable[], direction: Direction = "ASC"): number {
  return a.map((value, index) => compare(value, b[index], direction)).find((order) => order !== 0) ?? 0;
}

export function sortBy<T>(items: T[], key: (item: T) => Sortable[], direction: Direction = "ASC"): T[] {
  return items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => compareAll(a.key, b.key, direction))
    .map(({ item }) => item);
}
