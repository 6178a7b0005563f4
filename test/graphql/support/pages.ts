interface Walk {
  args?: string;
  size: number;
  fields: string;
  backward?: boolean;
  /** Runs after each page but the last. */
  between?: () => Promise<unknown>;
}

/** Follows the cursors of a root connection to its end. The nodes come in the list's order either way. */
export async function readPages(api, name: string, { args = "", size, fields, backward, between }: Walk) {
  const paging = backward ? `last: ${size}, before: $cursor` : `first: ${size}, after: $cursor`;
  const pageInfo = backward ? "more: hasPreviousPage cursor: startCursor" : "more: hasNextPage cursor: endCursor";
  const source = `query ($cursor: String) { page: ${name}(${paging} ${args}) { nodes { ${fields} } pageInfo { ${pageInfo} } } }`;
  const pages = [];
  const cursors = new Set();
  let cursor = null;
  while (!cursors.has(cursor)) {
    cursors.add(cursor);
    const { page } = await api.query(source, { cursor });
    pages.push(page.nodes);
    if (!page.pageInfo.more) return (backward ? pages.reverse() : pages).flat();
    cursor = page.pageInfo.cursor;
    await between?.();
  }
  throw new Error(`The pages of ${name} go round in a circle`);
}
