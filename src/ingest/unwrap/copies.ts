// One entry can hold a record several times: as its original line, parsed, and as extracted fields.
import { readActivityId, readTime } from "../../model/activity.ts";
import { parseRecord } from "../../model/json-text.ts";
import type { LogItem } from "../log-item.ts";

/** What identifies a record. Extracted fields may lack its time, or have it in a coarser form. */
export interface RecordName {
  id: string | null;
  time: bigint | null;
}

export function nameOf(json: string): RecordName {
  const record = parseRecord(json);
  return { id: readActivityId(record), time: readTime(record) };
}

export const isCopyOf = (copy: RecordName, original: RecordName): boolean =>
  copy.id === null ? original.id === null && copy.time === original.time : copy.id === original.id;

/** Of what each member of an entry gave, the first copy of each record. Original lines must come first. */
export function withoutCopies(itemsByMember: LogItem[][]): LogItem[] {
  const kept: LogItem[] = [];
  const keys = new Set<string>();
  for (const items of itemsByMember) {
    const fresh = items
      .filter((item) => item.kind === "activity")
      .map((item) => ({ item, name: nameOf(item.text) }))
      .map(({ item, name }) => ({ item, key: name.id ?? String(name.time) }))
      .filter(({ key }) => !keys.has(key));
    for (const { item, key } of fresh) {
      keys.add(key);
      kept.push(item);
    }
  }
  // A copy that is cut short or has lost fields is no loss when another is whole.
  const [onlyId] = keys.size === 1 ? keys : [];
  const others = itemsByMember.flat().filter((item) => item.kind !== "activity");
  const isRedundant = (item: LogItem): boolean =>
    onlyId !== undefined && (item.kind === "skipped" || item.text.includes(onlyId));
  return [...kept, ...others.filter((item) => !isRedundant(item))];
}
