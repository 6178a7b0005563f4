import { ApiError, badInput } from "../../model/errors.ts";

export type Direction = "ASC" | "DESC";
export const reversed = (direction: Direction): Direction => (direction === "ASC" ? "DESC" : "ASC");

export interface PageArguments {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

export interface Page<Node> {
  edges: { node: Node; cursor: string }[];
  pageInfo: { hasNextPage: boolean; hasPreviousPage: boolean; startCursor: string | null; endCursor: string | null };
}

/** A row's sort values. A cursor holds these and never an offset, so rows that arrive meanwhile shift nothing. */
export type Position = (string | number | null)[];

/** A kind of list in one order, and the form of each value of its positions, as JSON. */
export interface Ordering {
  name: string;
  forms: RegExp[];
}

export const FORMS = {
  time: /^"\d{1,18}"$|^"[0-8]\d{18}"$/,
  key: /^"[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}"$/,
  index: /^\d{1,9}$/,
  number: /^(null|-?\d{1,21})$/,
  text: /^"/,
};

/** Which rows to read: up to `take` of them between two positions, from the far end if `isBackward`. */
export interface Window {
  after: Position | null;
  before: Position | null;
  take: number;
  isBackward: boolean;
}

const DEFAULT_SIZE = 50;
const MAX_SIZE = 1000;

export function fits(position: unknown[], forms: RegExp[]): position is Position {
  const isStorable = (value: unknown): boolean => typeof value !== "string" || !value.includes("\0");
  return (
    position.length === forms.length &&
    position.every(isStorable) &&
    forms.every((form, index) => form.test(JSON.stringify(position[index])))
  );
}

function readCursor(argument: string, cursor: string | null | undefined, { name, forms }: Ordering): Position | null {
  if (cursor === null || cursor === undefined) return null;
  try {
    const [list, ...position]: unknown[] = JSON.parse(Buffer.from(cursor, "base64url").toString());
    if (list === name && fits(position, forms)) return position;
  } catch {
    // It gets the same answer as any other text that is no cursor.
  }
  throw badInput(argument, cursor, "a cursor from this list in this order");
}

export function windowOf({ first, last, after, before }: PageArguments, ordering: Ordering): Window {
  for (const [name, size] of Object.entries({ first: first ?? 0, last: last ?? 0 })) {
    if (size < 0) throw badInput(name, size, `from 0 to ${MAX_SIZE}`);
    if (size > MAX_SIZE)
      throw new ApiError("LIMIT_EXCEEDED", `${name} is ${size}, but the limit on a page is ${MAX_SIZE} rows.`);
  }
  return {
    after: readCursor("after", after, ordering),
    before: readCursor("before", before, ordering),
    take: (first ?? last ?? DEFAULT_SIZE) + 1,
    isBackward: typeof first !== "number" && typeof last === "number",
  };
}

/** `rows` stand in the order in which they were read. The one past the page shows that there are more. */
export function toPage<Node>(
  rows: Node[],
  window: Window,
  { last }: PageArguments,
  ordering: Ordering,
  positionOf: (node: Node) => Position,
): Page<Node> {
  const hasMore = rows.length >= window.take;
  const read = rows.slice(0, window.take - 1);
  const nodes = window.isBackward ? read.reverse() : read.slice(Math.max(0, read.length - (last ?? Infinity)));
  const edges = nodes.map((node) => ({
    node,
    cursor: Buffer.from(JSON.stringify([ordering.name, ...positionOf(node)])).toString("base64url"),
  }));
  return {
    edges,
    pageInfo: {
      hasNextPage: window.isBackward ? window.before !== null : hasMore,
      hasPreviousPage: window.isBackward ? hasMore : window.after !== null || nodes.length < read.length,
      startCursor: edges[0]?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    },
  };
}
