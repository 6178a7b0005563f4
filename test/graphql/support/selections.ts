import { type GraphQLField, type GraphQLObjectType, getNamedType, isLeafType, isRequiredArgument } from "graphql";
import { schema } from "../../../src/graphql/schema.ts";

/** By type. */
const REQUIRED_ARGUMENTS = {
  "[Dimension!]!": "[REPO, LABEL]",
  "Dimension!": "IDENTITY",
  "Float!": "50",
  "Metric!": "{ measure: COUNT, filter: { isError: false }, per: { distinct: REPO } }",
};

export const LOOKUPS = ["node", "nodes", "activity", "identity", "repo", "session"];

export const fieldsOf = (type: string) => Object.values((schema.getType(type) as GraphQLObjectType).getFields());

export const isLeaf = (field: GraphQLField<unknown, unknown>) => isLeafType(getNamedType(field.type));

/** A field with a value for each argument that it needs. */
export function call(field: GraphQLField<unknown, unknown>): string {
  const args = field.args
    .filter(isRequiredArgument)
    .map(({ name, type }) => `${name}: ${REQUIRED_ARGUMENTS[String(type)]}`);
  return args.length > 0 ? `${field.name}(${args.join(", ")})` : field.name;
}

export const leaves = (type: string): string =>
  fieldsOf(type)
    .filter(isLeaf)
    .map((field) => call(field))
    .join(" ");

/** A type's leaves, and those of the objects that lie `depth` fields below it. */
export function everything(type: string, depth: number): string {
  const objects = depth === 0 ? [] : fieldsOf(type).filter((field) => !isLeaf(field));
  const below = objects.map((field) => `${call(field)} { ${everything(getNamedType(field.type).name, depth - 1)} }`);
  return [leaves(type), ...below].join(" ");
}

const inside = (path: string[], selection: string) =>
  path.reduceRight((inner, field) => `${field} { ${inner} }`, selection);

/**
 * Walks the schema, and gives one query for each field that returns objects, so that between them they ask for every
 * field of every type. Each type is reached by a shortest path, through lists rather than lookups.
 */
export function queriesForEveryField(): { field: string; source: string }[] {
  const paths = new Map<string, string[]>([["Query", []]]);
  const queries = [];
  for (const [type, path] of paths) {
    for (const field of fieldsOf(type).filter((each) => !isLeaf(each))) {
      if (type === "Query" && LOOKUPS.includes(field.name)) continue;
      const target = getNamedType(field.type).name;
      const toField = [...path, call(field)];
      if (!paths.has(target)) paths.set(target, toField);
      const depth = target.endsWith("Connection") ? 1 : 0;
      const selection = target === "Slice" ? `${leaves(target)} stats { count }` : everything(target, depth);
      queries.push({ field: `${type}.${field.name}`, source: `{ ${inside(toField, selection)} }` });
    }
  }
  return queries;
}
