// Log stores flatten records, change the case of keys, and turn blocks into text. This restores the ordinary shape.
import { type Fields, type FieldType, RECORD_FIELDS, typeOf } from "./fields.ts";
import { type JsonObject, object, unquoted } from "./values.ts";

type Step = string | number;

/** Where the value of a flattened key belongs. */
interface FieldPath {
  steps: Step[];
  type: FieldType;
  /** If the key names a field of a list's entries without an index, the position in `steps` of that missing index. */
  missingIndex?: number;
}

/** The values that one field has in all entries of a list, as Splunk and Elasticsearch give them. */
interface FlattenedField {
  path: FieldPath;
  values: unknown[];
}

const SEPARATORS = /^(?:\{\}|[._/[\]])+/;
const NAME = /^[A-Za-z]+/;
const INDEX = /^\d{1,5}(?![A-Za-z\d])/;
/** Azure Monitor ends a column's name with a letter for its type. */
const TYPE_SUFFIX = /_[sdbtg]$/;
const MAX_CACHED_PATHS = 4096;
const MAX_KEY_LENGTH = 512;

const BLOCKS = Object.keys(RECORD_FIELDS).filter((name) => object(RECORD_FIELDS[name]));
const ORDINARY_KEYS = new Set(Object.keys(RECORD_FIELDS));
const cachedPaths = new Map<string, FieldPath | undefined>();

/** Whether a top-level key is another spelling of a field, such as `repo.name`, `repo_name` or `activityid`. */
export const isReshapedKey = (key: string): boolean => !ORDINARY_KEYS.has(key) && pathOf(key) !== undefined;

/**
 * Gives a parsed record its ordinary shape, in place. A field that is already there is never replaced. `onLoss` is
 * told the name of each list whose entries cannot be put together again.
 */
export function reshape(record: JsonObject, onLoss?: (field: string) => void): JsonObject {
  let isFlattened = isAllListed(record);
  for (const key in record) isFlattened ||= isReshapedKey(key);
  for (const name of BLOCKS) if (typeof record[name] === "string") record[name] = unquoted(record[name]);
  return isFlattened ? unflatten(record, onLoss) : record;
}

/** Elasticsearch's `fields` puts every value in a list. */
const isAllListed = (record: JsonObject): boolean => Array.isArray(record.activityTime ?? record.activityTimeNanos);

function unflatten(record: JsonObject, onLoss?: (field: string) => void): JsonObject {
  const isListed = isAllListed(record);
  // Where the case of keys was changed, a block such as `repo` shows it only inside.
  for (const name of BLOCKS) if (record[name]) record[name] = respell(record[name], RECORD_FIELDS[name]);
  const lists = new Map<string, FlattenedField[]>();
  for (const [key, given] of Object.entries(record)) {
    const path = pathOf(key);
    if (!path) continue;
    if (path.missingIndex !== undefined) {
      const list = path.steps.slice(0, path.missingIndex).join(".");
      lists.set(list, [...(lists.get(list) ?? []), { path, values: [unquoted(given)].flat() }]);
      delete record[key];
    } else if (isListed || !ORDINARY_KEYS.has(key)) {
      const isSingle = isListed && path.type !== "texts" && Array.isArray(given) && given.length === 1;
      const value = isSingle ? given[0] : given;
      delete record[key];
      put(record, path.steps, respell(value, path.type));
    }
  }
  for (const [list, columns] of lists) if (!putColumns(record, columns)) onLoss?.(list);
  return record;
}

/** Tells whether every column had one value for each entry. With any other count, values cannot be matched up. */
function putColumns(record: JsonObject, columns: FlattenedField[]): boolean {
  const count = Math.max(1, ...columns.map(({ path, values }) => (path.type === "texts" ? 0 : values.length)));
  let isWhole = true;
  for (const { path, values } of columns) {
    const entries = count === 1 && path.type === "texts" ? [values] : values;
    if (entries.length !== count) isWhole &&= values.length === 0;
    else for (const [at, value] of entries.entries()) put(record, path.steps.with(path.missingIndex ?? 0, at), value);
  }
  return isWhole;
}

/** A value whose keys, at any depth, are in the case that the sidecar writes. */
function respell(given: unknown, type: FieldType | undefined): unknown {
  if (typeof type !== "object") return given;
  const value = unquoted(given);
  if (Array.isArray(type)) return Array.isArray(value) ? value.map((entry) => respell(entry, type[0])) : value;
  const members = Object.entries(object(value) ?? {}).map(([key, inner]) => {
    const name = findName(type, key) ?? key;
    return [name, respell(inner, typeOf(type, name))];
  });
  return object(value) ? Object.fromEntries(members) : value;
}

function put(record: JsonObject, steps: Step[], value: unknown): void {
  let parent = record;
  for (const [at, step] of steps.entries()) {
    const next = steps[at + 1];
    const present = Object.hasOwn(parent, step) ? parent[step] : undefined;
    const child = present ?? (next === undefined ? value : typeof next === "number" ? [] : {});
    parent[step] = child;
    if (typeof child !== "object" || (Array.isArray(child) && typeof next === "string")) return;
    parent = child as JsonObject;
  }
}

function pathOf(key: string): FieldPath | undefined {
  if (key.length > MAX_KEY_LENGTH) return undefined;
  if (!cachedPaths.has(key)) {
    if (cachedPaths.size === MAX_CACHED_PATHS) cachedPaths.clear();
    cachedPaths.set(
      key,
      key.includes("__proto__") ? undefined : follow(key.replace(TYPE_SUFFIX, ""), RECORD_FIELDS, []),
    );
  }
  return cachedPaths.get(key);
}

/** Follows the rest of a key down from a field of this type. */
function follow(key: string, type: FieldType, steps: Step[]): FieldPath | undefined {
  const rest = steps.length === 0 ? key : key.replace(SEPARATORS, "");
  if (rest === "") return { steps, type };
  if ((steps.length > 0 && rest === key) || type === "value") return undefined;
  if (type === "map") return { steps: [...steps, rest], type: "value" };
  if (type === "json") {
    const inner = rest.split(/[.[\]]+/).filter(Boolean);
    return { steps: [...steps, ...inner.map((step) => (/^\d{1,5}$/.test(step) ? Number(step) : step))], type: "value" };
  }
  if (type === "texts" || Array.isArray(type)) {
    const entry = type === "texts" ? "value" : type[0];
    const index = INDEX.exec(rest)?.[0];
    if (index) return follow(rest.slice(index.length), entry, [...steps, Number(index)]);
    const path = follow(key, entry, [...steps, 0]);
    return path && { ...path, missingIndex: steps.length };
  }
  const spelling = NAME.exec(rest)?.[0] ?? "";
  const name = findName(type, spelling);
  return name ? follow(rest.slice(spelling.length), typeOf(type, name) as FieldType, [...steps, name]) : undefined;
}

function findName(fields: Fields, spelling: string): string | undefined {
  if (typeOf(fields, spelling)) return spelling;
  return Object.keys(fields).find((name) => name.toLowerCase() === spelling.toLowerCase());
}
