import { type DocumentNode, type FieldNode, Kind, type OperationDefinitionNode, parse, visit } from "graphql";
import type { Selected } from "../../graphql/execution/selection.ts";

const PAGE_SIZE = 1000;
export const PAGE_INFO_KEY = "__page";

/** The query, rewritten to ask a connection for the full page after a cursor, and for where that page ends. */
export function pageQuery(document: DocumentNode, connection: Selected, cursor: string | undefined): DocumentNode {
  const after = JSON.stringify(cursor ?? connection.args.after ?? null);
  const page = parseField(
    `page(first: ${PAGE_SIZE}, after: ${after}) { ${PAGE_INFO_KEY}: pageInfo { hasNextPage endCursor } }`,
  );
  // No column shows these, and totalCount would be counted again for every page.
  const unused = connection.children.filter((child) => !child.isList).flatMap((child) => child.nodes);
  const pruned = (node: FieldNode) => visit(node, { Field: (child) => (unused.includes(child) ? null : undefined) });

  return visit(document, {
    Field(node): FieldNode | undefined {
      if (!connection.nodes.includes(node)) return undefined;
      const kept = node.arguments?.filter((argument) => !["first", "last", "after"].includes(argument.name.value));
      return {
        ...node,
        arguments: [...(kept ?? []), ...(page.arguments ?? [])],
        selectionSet: {
          kind: Kind.SELECTION_SET,
          selections: [pruned(node), page].flatMap((field) => field.selectionSet?.selections ?? []),
        },
      };
    },
  });
}

function parseField(text: string): FieldNode {
  const [operation] = parse(`{ ${text} }`).definitions as [OperationDefinitionNode];
  return operation.selectionSet.selections[0] as FieldNode;
}
