// Reads what a query selects. Limits, tables and resolvers that look ahead all use this one walker.
import {
  assertObjectType,
  type DocumentNode,
  doTypesOverlap,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLField,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  GraphQLSkipDirective,
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  getNullableType,
  getOperationAST,
  getVariableValues,
  isCompositeType,
  isListType,
  isObjectType,
  isUnionType,
  Kind,
  type SelectionNode,
} from "graphql";
import { badInput } from "../../model/errors.ts";

export interface Operation {
  document: DocumentNode;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
}

/** A field as the response will hold it: fragments, directives and variables resolved, repeats merged. */
export interface Selected {
  /** The alias, or else the name. */
  key: string;
  name: string;
  args: Record<string, unknown>;
  takesArguments: boolean;
  isList: boolean;
  isConnection: boolean;
  nodes: FieldNode[];
  children: Selected[];
}

type Definitions = Pick<GraphQLResolveInfo, "schema" | "fragments" | "variableValues">;

interface Occurrence {
  node: FieldNode;
  field: GraphQLField<unknown, unknown>;
}

export function fragmentsOf(document: DocumentNode): Record<string, FragmentDefinitionNode> {
  // Without a prototype, so that a fragment may be named "constructor".
  const fragments: Record<string, FragmentDefinitionNode> = Object.create(null);
  for (const definition of document.definitions)
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments[definition.name.value] = definition;
  return fragments;
}

const isIncluded = (node: SelectionNode, { variableValues }: Definitions): boolean =>
  getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if !== true &&
  getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if !== false;

function flatten(
  selections: readonly SelectionNode[],
  type: GraphQLCompositeType,
  definitions: Definitions,
): Occurrence[] {
  const { schema, fragments } = definitions;
  return selections.flatMap((node) => {
    if (!isIncluded(node, definitions)) return [];
    if (node.kind === Kind.FIELD) {
      const field = !isUnionType(type) && type.getFields()[node.name.value];
      return field ? [{ node, field }] : [];
    }
    const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
    const condition = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : type;
    if (!fragment || !isCompositeType(condition) || !doTypesOverlap(schema, type, condition)) return [];
    return flatten(fragment.selectionSet.selections, isObjectType(type) ? type : condition, definitions);
  });
}

function occurrencesInside({ node, field }: Occurrence, definitions: Definitions): Occurrence[] {
  const type = getNamedType(field.type);
  return isCompositeType(type) ? flatten(node.selectionSet?.selections ?? [], type, definitions) : [];
}

function merge(occurrences: Occurrence[], definitions: Definitions): Selected[] {
  const byKey = new Map<string, [Occurrence, ...Occurrence[]]>();
  for (const occurrence of occurrences) {
    const key = (occurrence.node.alias ?? occurrence.node.name).value;
    const earlier = byKey.get(key);
    if (earlier) earlier.push(occurrence);
    else byKey.set(key, [occurrence]);
  }
  return [...byKey].map(([key, repeats]) => {
    const [{ node, field }] = repeats;
    const inside = repeats.flatMap((repeat) => occurrencesInside(repeat, definitions));
    return {
      key,
      name: field.name,
      args: getArgumentValues(field, node, definitions.variableValues),
      takesArguments: field.args.length > 0,
      isList: isListType(getNullableType(field.type)),
      isConnection: field.args.some((argument) => argument.name === "after"),
      nodes: repeats.map((repeat) => repeat.node),
      children: merge(inside, definitions),
    };
  });
}

/** What a valid operation selects, leaving out introspection. Throws if its variables or arguments are wrong. */
export function resolveSelection(schema: GraphQLSchema, { document, operationName, variables }: Operation): Selected[] {
  const operation = getOperationAST(document, operationName);
  if (!operation) throw badInput("operationName", operationName ?? null, "the name of one of the query's operations");
  const rootType = assertObjectType(schema.getRootType(operation.operation));
  const { coerced, errors } = getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {}, {
    maxErrors: 10,
  });
  if (errors) throw errors[0];
  const definitions = { schema, fragments: fragmentsOf(document), variableValues: coerced };
  return merge(flatten(operation.selectionSet.selections, rootType, definitions), definitions);
}

// Within one execution, every item of a list is resolved with the same array of field nodes.
const selectionsByField = new WeakMap<readonly FieldNode[], Selected[]>();

/** What is selected inside the field that is being resolved. */
export function selectedInside(info: GraphQLResolveInfo): Selected[] {
  const known = selectionsByField.get(info.fieldNodes);
  if (known) return known;
  const field = info.parentType.getFields()[info.fieldName] as Occurrence["field"];
  const inside = info.fieldNodes.flatMap((node) => occurrencesInside({ node, field }, info));
  const selection = merge(inside, info);
  selectionsByField.set(info.fieldNodes, selection);
  return selection;
}
