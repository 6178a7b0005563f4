import type { FieldMap, ObjectFieldBuilder } from "@pothos/core";
import { requireStatementsScope } from "../../query/vocabulary/rules.ts";
import type { SchemaTypes } from "../builder.ts";

type KeysOf<Parent, Value> = { [Key in keyof Parent]-?: Parent[Key] extends Value ? Key : never }[keyof Parent];
type Described<Parent, Value> = Partial<Record<KeysOf<Parent, Value>, string>>;

/** Nullable text fields that show the property of the same name, each given by its description. */
export function textFields<Parent>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
  fields: Described<Parent, string | null>,
): FieldMap {
  return Object.fromEntries(
    Object.entries(fields).map(([name, description]) => [
      name,
      t.string({
        nullable: true,
        description: description as string,
        resolve: (parent) => parent[name as keyof Parent] as string | null,
      }),
    ]),
  );
}

/** The same for fields that can hold values from the databases, which not every token may see. */
export function restrictedFields<Parent>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
  type: "String" | "JSON",
  fields: Described<Parent, unknown>,
): FieldMap {
  return Object.fromEntries(
    Object.entries(fields).map(([name, description]) => [
      name,
      t.field({
        type,
        nullable: true,
        description: `${description} Needs the statements scope.`,
        resolve: (parent, _args, { reader }, { parentType }) => {
          requireStatementsScope(reader.rules, `${parentType.name}.${name}`);
          return parent[name as keyof Parent];
        },
      }),
    ]),
  );
}
