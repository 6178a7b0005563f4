// GraphQL's own errors say what is wrong with a query. For the usual slips, these add what to write instead.
// The errors carry no data about their cause, so they are recognised by their messages.
import { getNamedType, isEnumType, isInputObjectType, isObjectType } from "graphql";
import { schema } from "../schema.ts";

const LONGEST_QUOTED_VALUE = 80;

const ignoringStyle = (name: string): string => name.replace(/[\s_-]/g, "").toLowerCase();

const sameName = (given: string, names: string[]): string | undefined =>
  names.find((name) => ignoringStyle(name) === ignoringStyle(given));

/** A bare value where a condition belongs. */
function conditionHint(typeName: string, given = "…"): string | undefined {
  const type = schema.getType(typeName);
  if (!isInputObjectType(type) || !("eq" in type.getFields())) return undefined;
  const value = given.length > LONGEST_QUOTED_VALUE ? "…" : given;
  const operator = given.startsWith("[") && "in" in type.getFields() ? "in" : "eq";
  return `A condition needs an operator: write { ${operator}: ${value} }.`;
}

function fieldHint(field: string, typeName: string): string | undefined {
  const type = schema.getType(typeName);
  if (!isObjectType(type)) return undefined;
  if (field === "nodes" || field === "edges") return `This is no connection: select its fields without ${field}.`;
  for (const wrapper of ["nodes", "stats", "key"]) {
    const inner = getNamedType(type.getFields()[wrapper]?.type);
    if (isObjectType(inner) && field in inner.getFields()) return `Write ${wrapper} { ${field} }.`;
  }
  return undefined;
}

function enumHint(given: string, typeName: string): string | undefined {
  const type = schema.getType(typeName);
  const names = isEnumType(type) ? type.getValues().map(({ name }) => name) : [];
  const name = sameName(given, names);
  return name && `Write ${name}: in upper case, and in quotes only in JSON.`;
}

function inputFieldHint(given: string, typeName: string): string | undefined {
  const type = schema.getType(typeName);
  const name = isInputObjectType(type) ? sameName(given, Object.keys(type.getFields())) : undefined;
  return name && `Here it is spelled ${name}.`;
}

const SLIPS: [message: RegExp, hint: (first: string, second: string) => string | undefined][] = [
  [/^Expected value of type "(\w+)!?", found (.*)\.$/s, conditionHint],
  [/Expected type "(\w+)" to be an object\.$/, (typeName) => conditionHint(typeName)],
  [/^Cannot query field "(\w+)" on type "(\w+)"/, fieldHint],
  [/^Field "\w+" of type "(\w+Connection)!?" must have a selection/, () => "Its items are in nodes { … }."],
  [/Value "([\w -]{1,100})" does not exist in "(\w+)" enum/, enumHint],
  [/^Enum "(\w+)" cannot represent non-enum value: "([\w -]+)"/, (typeName, given) => enumHint(given, typeName)],
  [/Field "(\w+)" is not defined by type "(\w+)"/, inputFieldHint],
];

/** The message of a GraphQL error, followed by a hint if it is one of the usual slips. */
export function withHint(message: string): string {
  for (const [pattern, hintFor] of SLIPS) {
    const [found, first = "", second = ""] = pattern.exec(message) ?? [];
    const hint = found && hintFor(first, second);
    // The hint is certain, and GraphQL's guess by spelling may contradict it.
    if (hint) return `${message.replace(/ Did you mean [^?]{1,500}\?$/, "")} ${hint}`;
  }
  return message;
}
