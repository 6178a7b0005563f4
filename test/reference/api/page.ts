const DEFAULT_PAGE_SIZE = 50;

/** The first or last page of a list. Cursors are opaque, so tests follow them on the real API alone. */
export function page<T>(all: T[], { first, last }: { first?: number | null; last?: number | null }) {
  const size = first ?? last ?? DEFAULT_PAGE_SIZE;
  const isBackward = typeof last === "number";
  const nodes = isBackward ? all.slice(Math.max(0, all.length - size)) : all.slice(0, size);
  const hasMore = nodes.length < all.length;
  return {
    nodes,
    edges: nodes.map((node) => ({ node })),
    totalCount: all.length,
    pageInfo: { hasNextPage: hasMore && !isBackward, hasPreviousPage: hasMore && isBackward },
  };
}
