import type { FieldMap, ObjectFieldBuilder } from "@pothos/core";
import { requireStatementsScope } from "../../query/vocabulary/rules.ts";
import type { SchemaTypes } from "../builder.ts";

type KeysOf<Parent, Value> = { [Key in keyof Parent]-?: Parent[Key] extends Value ? Key : never }[keyof Parent];
type Described<Parent, Value> = Partial<Record<KeysOf<Parent, Value>, string>>;

/** Declares nullable text fields that show the parent's property of the same name. `fields` maps names to descriptions. */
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

/** Like `textFields`, for fields that can hold values from the databases and so need the statements scope. */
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
