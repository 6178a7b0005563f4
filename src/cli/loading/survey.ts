import type { FoundActivity, LogItem } from "../../ingest/log-item.ts";
import { unknownFields } from "../../model/fields.ts";
import { parseRecord } from "../../model/json-text.ts";
import { flag, objectList } from "../../model/values.ts";
import { countOf, formatCount } from "../output/format.ts";
import { printable } from "../output/terminal.ts";

/** Parsing every record would double the cost of an import, so unknown fields are looked for in a sample. */
const ALWAYS_SAMPLED = 1000;
const SAMPLE_EVERY = 499;
const MAX_KEPT = 1000;
const MAX_SHOWN = 10;
const MAX_NAME_LENGTH = 80;
const VIOLATED = /iolated(?:_b)?": ?\[?"?true/iy;

/** Notes what is worth telling about the records of an import: where they were, and what was not understood. */
export class Survey {
  readonly #countsByPath = new Map<string, number>();
  readonly #unknownFields = new Set<string>();
  #records = 0;
  #withoutEntries = 0;
  #quoted = 0;

  add(items: LogItem[]): void {
    let isFirst = true;
    for (const item of items) {
      if (item.kind === "skipped" && item.quotesActivity) this.#quoted++;
      if (item.kind !== "activity") continue;
      this.#records++;
      this.#look(item, isFirst || this.#records <= ALWAYS_SAMPLED || this.#records % SAMPLE_EVERY === 0);
      isFirst = false;
    }
  }

  /** A sentence, unless every record stood at the top level. */
  get places(): string | undefined {
    const paths = [...this.#countsByPath].sort(([, a], [, b]) => b - a);
    const topLevel = this.#records - paths.reduce((sum, [, count]) => sum + count, 0);
    if (paths.length === 0) return undefined;
    if (paths.length === 1 && topLevel === 0) return `The records were found in ${shorten(paths[0]?.[0] ?? "")}.`;
    const parts = paths.map(([path, count]) => `${formatCount(count)} in ${shorten(path)}`);
    return `Records found: ${listOf(topLevel > 0 ? [`${formatCount(topLevel)} at the top level`, ...parts] : parts)}.`;
  }

  get warnings(): string[] {
    const unknown = [...this.#unknownFields].sort().map(shorten);
    return [
      this.#withoutEntries > 0 &&
        `warning: policyViolated comes without entries in policyViolations in ${countOf(this.#withoutEntries, "record")}. ` +
          "They count as violating, but under no policy or severity. Newer sidecars may log those under other keys.",
      this.#quoted > 0 &&
        `warning: Skipped ${countOf(this.#quoted, "line")} in which an activity is only quoted, as in an error message.`,
      unknown.length > 0 && `Kept in raw, but not understood: ${listOf(unknown)}.`,
    ].filter((warning) => warning !== false);
  }

  #look(item: FoundActivity, isSampled: boolean): void {
    const { path, utf8 } = item;
    if (path) {
      const key = this.#countsByPath.size < MAX_KEPT || this.#countsByPath.has(path) ? path : "other places";
      this.#countsByPath.set(key, (this.#countsByPath.get(key) ?? 0) + 1);
    }
    if (!isSampled && !mayLackEntries(utf8?.toString("latin1") ?? item.text)) return;
    const record = parseRecord(item.text);
    if (flag(record.policyViolated) && objectList(record.policyViolations).length === 0) this.#withoutEntries++;
    for (const field of unknownFields(record)) if (this.#unknownFields.size < MAX_KEPT) this.#unknownFields.add(field);
  }
}

/** Quick, because the sidecar writes the flag near the end of a record. */
function mayLackEntries(text: string): boolean {
  const at = text.lastIndexOf("iolated");
  VIOLATED.lastIndex = at;
  return at >= 0 && VIOLATED.test(text) && !text.includes('"policyViolations":[{', at);
}

const shorten = (name: string): string =>
  printable(name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH)}…` : name);

function listOf(names: string[]): string {
  const more = names.length - MAX_SHOWN;
  return names.slice(0, MAX_SHOWN).join(", ") + (more > 0 ? ` and ${formatCount(more)} more` : "");
}
