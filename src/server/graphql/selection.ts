import {
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  GraphQLIncludeDirective,
  type GraphQLNamedType,
  GraphQLSkipDirective,
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  getNullableType,
  getOperationAST,
  getVariableValues,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type SelectionNode,
} from "graphql";
import { schema } from "../../graphql/schema.ts";
import { ApiError, badInput } from "../../model/errors.ts";
import { fragmentsOf } from "./fragments.ts";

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

interface Occurrence {
  node: FieldNode;
  field: GraphQLField<unknown, unknown>;
}

/** What a valid operation selects, leaving out introspection. Throws if its variables or arguments are wrong. */
export function resolveSelection({ document, operationName, variables }: Operation): Selected[] {
  const operation = getOperationAST(document, operationName);
  if (!operation) throw badInput("operationName", operationName ?? null, "the name of one of the query's operations");
  const rootType = schema.getRootType(operation.operation);
  if (!rootType) throw new ApiError("BAD_USER_INPUT", "There are no mutations. Send logs to /ingest.");
  const { coerced, errors } = getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {}, {
    maxErrors: 10,
  });
  if (errors) throw errors[0];
  const fragments = fragmentsOf(document);

  function isIncluded(node: SelectionNode): boolean {
    return (
      getDirectiveValues(GraphQLSkipDirective, node, coerced)?.if !== true &&
      getDirectiveValues(GraphQLIncludeDirective, node, coerced)?.if !== false
    );
  }

  function flatten(selections: readonly SelectionNode[], type: GraphQLNamedType | undefined): Occurrence[] {
    return selections.filter(isIncluded).flatMap((node) => {
      if (node.kind === Kind.FIELD) {
        const field = (isObjectType(type) || isInterfaceType(type)) && type.getFields()[node.name.value];
        return field ? [{ node, field }] : [];
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      const condition = fragment?.typeCondition?.name.value;
      return flatten(fragment?.selectionSet.selections ?? [], condition ? schema.getType(condition) : type);
    });
  }

  function merge(occurrences: Occurrence[]): Selected[] {
    const byKey = new Map<string, [Occurrence, ...Occurrence[]]>();
    for (const occurrence of occurrences) {
      const key = (occurrence.node.alias ?? occurrence.node.name).value;
      const earlier = byKey.get(key);
      if (earlier) earlier.push(occurrence);
      else byKey.set(key, [occurrence]);
    }
    return [...byKey].map(([key, repeats]) => {
      const [{ node, field }] = repeats;
      return {
        key,
        name: field.name,
        args: getArgumentValues(field, node, coerced),
        takesArguments: field.args.length > 0,
        isList: isListType(getNullableType(field.type)),
        isConnection: field.args.some((argument) => argument.name === "after"),
        nodes: repeats.map((repeat) => repeat.node),
        children: merge(
          repeats.flatMap(({ node, field }) => flatten(node.selectionSet?.selections ?? [], getNamedType(field.type))),
        ),
      };
    });
  }

  return merge(flatten(operation.selectionSet.selections, rootType));
}
