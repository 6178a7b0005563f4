import { type DocumentNode, isExecutableDefinitionNode, Kind, type SelectionSetNode } from "graphql";
import { fragmentsOf } from "../../graphql/execution/selection.ts";
import { limitExceeded, type Settings } from "../settings.ts";

/**
 * Checks depth, aliases and fields over the whole document, with fragments written out.
 * It runs before validation, whose time grows with the square of the fields, and stops at the first excess.
 */
export function checkQueryShape(document: DocumentNode, settings: Settings): void {
  const fragments = fragmentsOf(document);
  const reached = new Set<SelectionSetNode>();
  const entered = new Set<SelectionSetNode>();
  let fields = 0;
  let aliases = 0;

  function walk(selectionSet: SelectionSetNode | undefined, depth: number): void {
    // An unknown fragment or a cycle of them is for validation to report.
    if (!selectionSet || entered.has(selectionSet)) return;
    reached.add(selectionSet);
    entered.add(selectionSet);
    for (const node of selectionSet.selections) {
      if (++fields > settings.maxFields) throw limitExceeded("The query has too many fields", "maxFields", settings);
      if (node.kind !== Kind.FIELD) {
        walk((node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value])?.selectionSet, depth);
        continue;
      }
      if (depth > settings.maxDepth) throw limitExceeded(`The query reaches a depth of ${depth}`, "maxDepth", settings);
      if (node.alias && ++aliases > settings.maxAliases) {
        throw limitExceeded("The query has too many aliases", "maxAliases", settings);
      }
      // Introspection is deep but cheap, and validation has its own rule for it.
      walk(node.selectionSet, node.name.value.startsWith("__") ? Number.NEGATIVE_INFINITY : depth + 1);
    }
    entered.delete(selectionSet);
  }

  const definitions = document.definitions.filter(isExecutableDefinitionNode);
  for (const { kind, selectionSet } of definitions) if (kind === Kind.OPERATION_DEFINITION) walk(selectionSet, 1);
  for (const { selectionSet } of definitions) if (!reached.has(selectionSet)) walk(selectionSet, 1);
}
