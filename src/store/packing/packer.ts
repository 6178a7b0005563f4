import { type Activity, readActivity } from "../../model/activity.ts";
import { fingerprintOf } from "../../model/fingerprint/fingerprint.ts";
import { canonical, parseRecord } from "../../model/json-text.ts";
import { RecentMap } from "../../model/recent-map.ts";
import { DICTIONARIES, type DictionaryName } from "../tables/dictionary-declarations.ts";
import { type CutRecord, cutRecord, reducedRecord } from "./cut-record.ts";
import { deriveEntries, type Entry } from "./derive-entries.ts";
import { DERIVATIONS, type Derivation, type Part } from "./destinations.ts";
import { digestOf, shardOf } from "./digest.ts";
import { SEPARATOR } from "./layout.ts";
import type { RowValues } from "./row-encoding.ts";
import { shortenId } from "./short-id.ts";
import { holdsText, type SplitStatement, splitStatement } from "./statement-template.ts";
import { basisOf, type FingerprintBasis, hasSameFingerprint } from "./template-fingerprints.ts";
import { readClientPart } from "./unpack-record.ts";

/** The entries that one id of a dictionary stands for. */
export interface DictionaryValue {
  /** A position in DICTIONARIES. */
  dictionary: number;
  digest: string;
  /** The entries as JSON, which takes far less memory than lists. */
  json: string;
  /** The last batch that used it, and its number within that batch. */
  batch: number;
  slot: number;
}

/** A row whose dictionary values have no ids yet. */
export interface PackedActivity extends RowValues {
  values: DictionaryValue[];
}

/** What follows from the text of one part. */
interface KnownPart {
  cacheKey: string;
  values: DictionaryValue[];
  /** Of a client, its last context. Comparing with that is far quicker than a lookup. */
  lastContext: KnownPart | undefined;
  /** Each of the rest is read only from the part that holds it. */
  connectionId: string | null;
  shard: number | null;
  repoType: string | null;
  isError: boolean;
  isSensitive: boolean;
  blocked: boolean;
}

interface KnownTemplate {
  value: DictionaryValue;
  /** Of its last statement. */
  last: (FingerprintBasis & { fingerprint: DictionaryValue | undefined }) | undefined;
  lastLayout: KnownPart | undefined;
}

/** A link keeps its target alive after eviction, so only short texts are linked. */
const LONGEST_LINKED = 2048;

const POSITIONS = new Map(DICTIONARIES.map(({ name }, position) => [name, position]));

/** A slice of a string keeps all of that string alive. */
const detached = (text: string): string => ` ${text}`.slice(1);

/** Turns records into rows. A record is parsed only where one of its parts is new, or a dimension reads its remainder. */
export class Packer {
  readonly #parts: Record<Part, RecentMap<KnownPart>>;
  readonly #templates: RecentMap<KnownTemplate>;
  readonly #values: RecentMap<DictionaryValue>[];
  /** The record at hand, whole or reduced, once it has been parsed. */
  #parsed: Activity | undefined;

  /** Smaller caches save memory, and parse more records. */
  constructor(cacheScale = 1) {
    const cache = <Value>(megabytes: number): RecentMap<Value> => new RecentMap(megabytes * cacheScale);
    this.#parts = { context: cache(6), client: cache(1), layout: cache(12) };
    this.#templates = cache(6);
    this.#values = DICTIONARIES.map(() => cache(0.5));
  }

  /** Gives null for a record without a usable time. */
  pack(json: Buffer): PackedActivity | null {
    const cut = cutRecord(json);
    if (!cut) return null;
    this.#parsed = cut.irregular?.activity;
    const { time, activityId, statement, records, bytes, executionNanos } = cut.columns;
    const split = statement === null ? undefined : splitStatement(statement);
    const template = split && this.#template(split.template);

    const client = this.#part("client", cut, undefined);
    const context = this.#part("context", cut, client.lastContext);
    const layout = this.#part("layout", cut, template?.lastLayout);
    if (!cut.irregular && context.cacheKey.length < LONGEST_LINKED) client.lastContext = context;
    if (!cut.irregular && template && layout.cacheKey.length < LONGEST_LINKED) template.lastLayout = layout;

    const literals = split?.literals ?? null;
    const values = [...client.values, ...context.values, ...layout.values];
    const fingerprint = template && statement && this.#fingerprint(template, statement, split, context.repoType);
    if (template) values.push(template.value);
    if (fingerprint) values.push(fingerprint);
    if (cut.uncached !== 0)
      this.#addDerived(values, this.#activityFor("layout", cut), ({ bit }) => (cut.uncached & bit) !== 0);

    const { connectionId } = client;
    const key = digestOf(activityId === null ? canonical(cut.json.toString()) : `${connectionId ?? ""}\0${activityId}`);
    return {
      time,
      key,
      values,
      records,
      bytes,
      executionNanos,
      shard: client.shard ?? shardOf(key),
      violationCount: this.#parsed?.violations.length ?? 0,
      isError: layout.isError,
      isSensitive: layout.isSensitive,
      blocked: layout.blocked,
      hasTextLiterals: literals !== null && holdsText(literals),
      activityId: activityId && shortenId(activityId, connectionId),
      literals,
      remainder: cut.remainder.length > 0 ? cut.remainder.toString() : "",
    };
  }

  /** Parses no more of the record than the part's derivations read. Parts are asked for in the order of these cases. */
  #activityFor(part: Part, cut: CutRecord): Activity {
    if (part === "client") return this.#parsed ?? readClientPart(cut.client.toString());
    this.#parsed ??= readActivity(parseRecord(part === "context" ? cut.json.toString() : reducedRecord(cut)));
    return this.#parsed;
  }

  #template(slice: string): KnownTemplate {
    const known = this.#templates.get(slice);
    if (known) return known;
    const text = detached(slice);
    const value = newValue("template", JSON.stringify([[text]]));
    return this.#templates.set(text, { value, last: undefined, lastLayout: undefined });
  }

  #fingerprint(
    known: KnownTemplate,
    statement: string,
    split: SplitStatement,
    repoType: string | null,
  ): DictionaryValue | undefined {
    const { template, literals } = split;
    if (!known.last || !hasSameFingerprint(known.last, literals, repoType)) {
      const text = fingerprintOf(statement, repoType);
      const fingerprint = text ? this.#value("fingerprint", [[text]]) : undefined;
      known.last = Object.assign(basisOf(template, literals, repoType, text), { fingerprint });
    }
    return known.last.fingerprint;
  }

  #part(part: Part, cut: CutRecord, likely: KnownPart | undefined): KnownPart {
    if (cut.irregular) return this.#learn(part, cut, "");
    const cacheKey = cut[part].toCacheKey();
    if (likely?.cacheKey === cacheKey) return likely;
    const cache = this.#parts[part];
    return cache.get(cacheKey) ?? cache.set(cacheKey, this.#learn(part, cut, cacheKey));
  }

  #learn(part: Part, cut: CutRecord, cacheKey: string): KnownPart {
    const text = cut[part].toString();
    const activity = this.#activityFor(part, cut);
    const connectionId = part === "client" ? (activity.client?.connectionId ?? null) : null;
    const entry = part === "client" ? clientEntry(text, cut, activity) : [text];
    const values = entry[0] ? [newValue(part, JSON.stringify([entry]))] : [];
    // Records with one layout agree in which derivations are uncached, and `pack` adds those.
    this.#addDerived(values, activity, (other) => other.part === part && (cut.uncached & other.bit) === 0);
    return {
      cacheKey,
      values,
      lastContext: undefined,
      connectionId,
      shard: connectionId === null ? null : shardOf(connectionId),
      repoType: activity.loggedRepo?.type ?? null,
      isError: activity.response?.isError ?? false,
      isSensitive: activity.request?.isSensitive ?? false,
      blocked: activity.blocked,
    };
  }

  #addDerived(values: DictionaryValue[], activity: Activity, isWanted: (derivation: Derivation) => boolean): void {
    for (const derivation of DERIVATIONS) {
      const entries = isWanted(derivation) ? deriveEntries(derivation.name, activity) : [];
      if (entries.length > 0) values.push(this.#value(derivation.name, entries));
    }
  }

  #value(name: DictionaryName, entries: Entry[]): DictionaryValue {
    const json = JSON.stringify(entries);
    const cache = this.#values[POSITIONS.get(name) as number] as RecentMap<DictionaryValue>;
    return cache.get(json) ?? cache.set(json, newValue(name, json));
  }
}

function newValue(name: DictionaryName, json: string): DictionaryValue {
  return { dictionary: POSITIONS.get(name) as number, digest: digestOf(json), json, batch: 0, slot: 0 };
}

/** `Session.client` reads the last piece of the text. So a block that was logged in another form is added as one. */
function clientEntry(text: string, { irregular }: CutRecord, { client }: Activity): Entry {
  const pieces = [text, irregular && client && JSON.stringify(irregular.record.client)].filter(Boolean);
  return [pieces.join(SEPARATOR), client?.connectionId ?? null, client?.connectionTime?.toString() ?? null];
}
