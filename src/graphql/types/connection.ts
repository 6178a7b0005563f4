import type { ObjectRef } from "@pothos/core";
import type { Page } from "../../query/records/page.ts";
import { builder, type SchemaTypes } from "../builder.ts";

/** The page and the total count are separate statements, and each runs only if it is asked for. */
export interface Connection<Node> {
  page(): Promise<Page<Node>>;
  totalCount(): Promise<number>;
}

export function connection<Node>(
  readPage: () => Promise<Page<Node>>,
  totalCount: () => Promise<number>,
): Connection<Node> {
  let page: Promise<Page<Node>> | undefined;
  return { page: () => (page ??= readPage()), totalCount };
}

export function connectionType<Node>(type: ObjectRef<SchemaTypes, Node>): ObjectRef<SchemaTypes, Connection<Node>> {
  const Edge = builder.objectRef<Page<Node>["edges"][number]>(`${type.name}Edge`).implement({
    description: "A row of a page, with its cursor.",
    fields: (t) => ({
      node: t.field({ type, description: "The row.", resolve: ({ node }) => node as never }),
      cursor: t.string({ description: "Its position, for `after` or `before`.", resolve: ({ cursor }) => cursor }),
    }),
  });
  const ref = builder.objectRef<Connection<Node>>(`${type.name}Connection`);
  ref.implement({
    description: "One page of a list. Paging never skips or repeats a row, even during an import.",
    fields: (t) => ({
      nodes: t.field({
        type: [type],
        description: "The rows.",
        resolve: async ({ page }) => (await page()).edges.map(({ node }) => node) as never,
      }),
      edges: t.field({
        type: [Edge],
        description: "The rows with their cursors.",
        resolve: async ({ page }) => (await page()).edges,
      }),
      pageInfo: t.field({
        type: builder.pageInfoRef(),
        description: "How to get the pages beside this one.",
        resolve: async ({ page }) => (await page()).pageInfo,
      }),
      totalCount: t.field({
        type: "Long",
        description: "Rows in the whole list.",
        resolve: ({ totalCount }) => totalCount(),
      }),
    }),
  });
  return ref;
}
