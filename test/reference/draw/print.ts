const ENUM_ARGUMENTS = ["by", "of", "orderBy", "direction", "measure", "distinct"];

function printValue(value: unknown, isEnum: boolean): string {
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, isEnum)).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{${printArguments(value)}}`;
  return isEnum ? String(value) : JSON.stringify(value);
}

export function printArguments(args: object): string {
  return Object.entries(args)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${printValue(value, ENUM_ARGUMENTS.includes(name))}`)
    .join(", ");
}

/** A field with its arguments inline, so that a failing question can be pasted into GraphiQL. */
export function printField(name: string, args: object, selection: string): string {
  const printed = printArguments(args);
  return `${name}${printed && `(${printed})`} { ${selection} }`;
}
