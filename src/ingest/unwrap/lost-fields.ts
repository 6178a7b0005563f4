// Some tools print a block or a list in their own notation, which cannot be read back. Such a record is not whole.
import { type Fields, type FieldType, RECORD_FIELDS } from "../../model/fields.ts";
import { reshape } from "../../model/reshape.ts";
import { type JsonObject, object, parseJson, unquoted } from "../../model/values.ts";

const POWERSHELL = /^(?:@\{|System\.[A-Z])/;
/** As Go, Java, JavaScript, Python and Ruby print them, or JSON that is cut short. */
const PRINTED = /^(?:[[{]|map\[)/;

const powerShell = (field: string): string =>
  `${field} has been turned into text, as PowerShell does; export the logs again with ConvertTo-Json -Depth 100`;
const printed = (field: string): string =>
  `${field} has been turned into text that is not JSON; export the original lines (PowerShell needs ConvertTo-Json -Depth 100)`;
const unmatched = (field: string): string =>
  `the entries of ${field} have been split into lists that do not match; export the original lines or _source instead`;

/** Why a record cannot be read whole, if a tool has destroyed part of it. */
export function findLostField(json: string): string | undefined {
  // PowerShell prints each object in a list that is too deep as nothing.
  const blank = /"((?:datasets|fields)Accessed)":\s*" *"/.exec(json)?.[1];
  let cause = blank && powerShell(`request.${blank}`);
  const record = reshape(parseJson(json) as JsonObject, (field) => {
    cause = unmatched(field);
  });
  return cause ?? findInBlock(record, RECORD_FIELDS, "") ?? findJoinedList(record);
}

function findInBlock(block: JsonObject, fields: Fields, path: string): string | undefined {
  for (const name in block) {
    const type = Object.hasOwn(fields, name) ? fields[name] : undefined;
    const cause = type && type !== "value" && findInValue(block[name], type, path + name);
    if (cause) return cause;
  }
  return undefined;
}

function findInValue(given: unknown, type: FieldType, path: string): string | undefined {
  const value = unquoted(given);
  if (typeof value === "string") {
    if (POWERSHELL.test(value)) return powerShell(path);
    return type !== "json" && PRINTED.test(value) ? printed(path) : undefined;
  }
  // The texts in a list and the values in a map are left alone: a database user can choose those.
  if (Array.isArray(value) && (Array.isArray(type) || type === "json")) {
    const entryType = Array.isArray(type) ? type[0] : type;
    return (
      value.map((entry) => !Array.isArray(entry) && findInValue(entry, entryType, path)).find(Boolean) || undefined
    );
  }
  const block = object(value);
  return block && typeof type === "object" && !Array.isArray(type) ? findInBlock(block, type, `${path}.`) : undefined;
}

/** PowerShell joins a list of texts with spaces. In the groups, the group that gave access shows that it has. */
function findJoinedList({ identity, request }: JsonObject): string | undefined {
  const { group, userGroups } = object(identity) ?? {};
  const groups = unquoted(userGroups);
  if (typeof groups === "string" && groups !== group && ` ${groups} `.includes(` ${group} `)) {
    return powerShell("identity.userGroups");
  }
  const schemas = unquoted(object(request)?.searchPath);
  return typeof schemas === "string" && schemas.includes(" ") ? powerShell("request.searchPath") : undefined;
}
