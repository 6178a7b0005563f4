// Some stores write an object as something else: a list of pairs, a row under columns, or keys with a common prefix.
import { isActivityKey } from "./keys.ts";
import { findValue, isList, isObject, isString, listOf, type Member, membersOf, objectOf, textOf } from "./members.ts";

const PAIR_KEY = /^(?:key|field|name)$/i;
const PAIR_VALUE = /^value$/i;
/** OpenTelemetry puts each value in an object whose only key names its type. */
const TYPED_VALUE = /^(string|bytes|int|double|bool|array|kvlist)_?value$/i;
const INTEGER = /^-?(?:0|[1-9]\d*)$/;
const COLUMNS = /^(?:columns|fields|schema|meta)$/i;
const ROWS = /^(?:rows|datarows|values|data)$/i;
const NULL = Buffer.from("null");
const EMPTY_LIST = Buffer.from("[]");

/** The object that a list of key and value pairs stands for, if it is such a list. */
export function objectOfPairs(list: Buffer): Buffer | undefined {
  const pairs: Pick<Member, "key" | "value">[] = [];
  let isTuples = false;
  for (const { value: entry } of membersOf(list)) {
    const parts = isObject(entry) || isList(entry) ? firstMembers(entry, 3) : [];
    isTuples ||= isList(entry);
    const [key, value] = isTuples
      ? parts.map((part) => part.value)
      : [findValue(parts, PAIR_KEY), findValue(parts, PAIR_VALUE)];
    if (parts.length !== 2 || !key || !value || !isString(key)) return undefined;
    pairs.push({ key: textOf(key), value });
  }
  // Lists of two are also how Loki gives a time and a line.
  if (pairs.length === 0 || (isTuples && !pairs.some(({ key }) => isActivityKey(key)))) return undefined;
  return objectOf(pairs.map(({ key, value }) => ({ key, value: plainValue(value) })));
}

/** OpenTelemetry writes null as an object without a type. */
const plainValue = (typed: Buffer): Buffer => (isObject(typed) && typed.length === 2 ? NULL : withoutType(typed));

function firstMembers(json: Buffer, count: number): Member[] {
  const members: Member[] = [];
  for (const member of membersOf(json)) if (members.push(member) === count) break;
  return members;
}

/** The plain value for one of OpenTelemetry's typed values. Any other value is given back as it is. */
export function withoutType(typed: Buffer): Buffer {
  const [only, second] = isObject(typed) ? firstMembers(typed, 2) : [];
  const type = only && !second && TYPED_VALUE.exec(only.key)?.[1]?.toLowerCase();
  if (!type) return typed;
  if (type === "int") return INTEGER.test(textOf(only.value)) ? Buffer.from(textOf(only.value)) : only.value;
  if ((type !== "array" && type !== "kvlist") || !isObject(only.value)) return only.value;
  const values = findValue(firstMembers(only.value, 1), /^values$/) ?? EMPTY_LIST;
  if (!isList(values)) return typed;
  if (type === "array") return listOf(Array.from(membersOf(values), ({ value }) => plainValue(value)));
  return firstMembers(values, 1).length === 0 ? objectOf([]) : (objectOfPairs(values) ?? typed);
}

/** If the members are a table, the same with each row as an object. Empty cells are left out. */
export function withRowsAsObjects(members: Member[]): Member[] {
  const columns = findValue(members, COLUMNS);
  const rows = columns && isList(columns) && members.find(({ key, value }) => ROWS.test(key) && isList(value));
  if (!rows) return members;
  const names = Array.from(membersOf(columns), ({ value }) =>
    textOf(isObject(value) ? (findValue([...membersOf(value)], /^(?:column)?name$/i) ?? NULL) : value),
  );
  const objects = Array.from(membersOf(rows.value), ({ value: row }) => {
    if (!isList(row)) return row;
    const cells = Array.from(membersOf(row), ({ value }, at) => ({ key: names[at] ?? "", value }));
    return objectOf(cells.filter(({ value }) => !value.equals(NULL) && !(isString(value) && value.length === 2)));
  });
  return [{ ...rows, value: listOf(objects) }];
}

const PREFIXED_KEY = /^(.*[._])activity(?:id|types)(?:_s)?$/i;

/** If an activity's keys have a prefix, as in `json.activityId`, the same members with those gathered in one object. */
export function withPrefixAsObject(members: Member[]): Member[] {
  const prefix = members.map(({ key }) => PREFIXED_KEY.exec(key)?.[1]).find(Boolean);
  if (!prefix) return members;
  const inside = members.filter(({ key }) => key.startsWith(prefix));
  const value = objectOf(inside.map((member) => ({ ...member, key: member.key.slice(prefix.length) })));
  return [...members.filter(({ key }) => !key.startsWith(prefix)), { key: `${prefix}*`, value, lineFeeds: 0 }];
}
