import { type Activity, readActivity } from "../../model/activity.ts";
import { splitStatement } from "../../model/fingerprint.ts";
import { canonical, parseRecord } from "../../model/json-text.ts";
import { RecentMap } from "../../model/recent-map.ts";
import { type CutRecord, cutRecord } from "./cut-record.ts";
import { DICTIONARIES, type Dictionary, type Part } from "./dictionaries.ts";
import { digestOf, shardOf } from "./digest.ts";
import { SEPARATOR } from "./layout.ts";
import { shortenId, shortenStatement } from "./short-text.ts";

/** A dictionary's entries for one id, which is looked up or made when a batch first needs it. */
export interface Term {
  dictionary: Dictionary;
  digest: string;
  /** Each entry as a list of its columns' values. Text takes far less memory than lists. */
  json: string;
  id: number;
  /** The generation in which `id` holds. */
  generation: string | null;
}

/** What follows from the text of one part. Of the fields, only those that the part decides may be read. */
export interface KnownPart {
  text: string;
  /** A client's last context, or a statement's last layout: comparing with it is far quicker than a lookup. */
  partner: KnownPart | undefined;
  terms: Term[];
  /** The ids of its terms, by position in DICTIONARIES, and the generation in which they hold. */
  ids: number[];
  generation: string | null;
  connectionId: string | null;
  shard: number | null;
  isError: boolean;
  isSensitive: boolean;
  blocked: boolean;
  violationCount: number;
}

export interface PackedActivity extends Record<Part, KnownPart> {
  time: bigint;
  key: string;
  records: number | null;
  bytes: number | null;
  executionNanos: number | null;
  shard: number;
  hasTextLiterals: boolean;
  activityId: string | null;
  literals: string | null;
  remainder: string;
}

/** A partner stays in memory after its cache has dropped it. */
const LONGEST_PARTNER = 2048;
const TEXT_IN_LITERALS = new RegExp(`[^\\d.${SEPARATOR}]`);
const NO_ACTIVITY = readActivity({});

/** A slice of a string keeps all of that string alive. */
const detached = (text: string): string => ` ${text}`.slice(1);

/** Turns records into rows. Most records are made of parts seen before, and are never parsed. */
export class Packer {
  readonly #parts: Record<Part, RecentMap<KnownPart>>;
  readonly #terms: Map<Dictionary, RecentMap<Term>>;

  /** Smaller caches save memory, and parse more records. */
  constructor(cacheScale = 1) {
    const cache = <Value>(megabytes: number): RecentMap<Value> => new RecentMap(megabytes * cacheScale);
    this.#parts = { context: cache(3), client: cache(2), layout: cache(10), statement: cache(4) };
    this.#terms = new Map(DICTIONARIES.map((dictionary) => [dictionary, cache<Term>(1)]));
  }

  /** Gives null for a record without a usable time. */
  pack(json: string): PackedActivity | null {
    const cut = cutRecord(json);
    if (!cut) return null;

    const { time, activityId, statement, records, bytes, executionNanos } = cut.columns;
    const split = splitStatement(statement ?? "");
    const literals = statement && shortenStatement(statement, split);
    const shape =
      this.#parts.statement.get(split.fingerprint) ?? this.#learn("statement", split.fingerprint, NO_ACTIVITY);
    const { context, client, layout } = this.#partsOf(cut, shape);
    const { connectionId } = client;
    const key = digestOf(activityId === null ? canonical(cut.json) : `${connectionId ?? ""}\0${activityId}`);
    return {
      time,
      key,
      records,
      bytes,
      executionNanos,
      context,
      client,
      layout,
      statement: shape,
      shard: client.shard ?? shardOf(key),
      hasTextLiterals: literals !== null && (literals.startsWith(SEPARATOR) || TEXT_IN_LITERALS.test(literals)),
      activityId: activityId && shortenId(activityId, connectionId),
      literals,
      remainder: cut.remainder,
    };
  }

  #partsOf(cut: CutRecord, statement: KnownPart): Record<"context" | "client" | "layout", KnownPart> {
    let activity: Activity | undefined;
    const known = (part: "context" | "client" | "layout", isReusable: boolean, lead?: KnownPart): KnownPart => {
      const text = cut[part];
      if (isReusable && lead?.partner?.text === text) return lead.partner;
      const cached = isReusable && this.#parts[part].get(text);
      if (cached && lead && text.length < LONGEST_PARTNER) lead.partner = cached;
      if (cached) return cached;
      activity ??= readActivity(parseRecord(cut.json));
      return this.#learn(part, text, activity, isReusable);
    };
    const client = known("client", cut.isRegular);
    return {
      client,
      context: known("context", cut.isRegular, client),
      layout: known("layout", cut.isRegular && !cut.hasEntries, statement),
    };
  }

  #learn(part: Part, slice: string, activity: Activity, isReusable = true): KnownPart {
    const text = detached(slice);
    const connectionId = part === "client" ? (activity.client?.connectionId ?? null) : null;
    const known: KnownPart = {
      text,
      partner: undefined,
      terms: DICTIONARIES.filter((dictionary) => dictionary.part === part)
        .map((dictionary) => this.#term(dictionary, activity, text))
        .filter((term) => term !== undefined),
      ids: [],
      generation: null,
      connectionId,
      shard: connectionId === null ? null : shardOf(connectionId),
      isError: activity.response?.isError ?? false,
      isSensitive: activity.request?.isSensitive ?? false,
      blocked: activity.blocked,
      violationCount: activity.violations.length,
    };
    if (isReusable) this.#parts[part].set(text, known);
    return known;
  }

  #term(dictionary: Dictionary, activity: Activity, partText: string): Term | undefined {
    const entries = dictionary.entries(activity, partText);
    if (entries.length === 0) return undefined;
    const json = JSON.stringify(entries.map((entry) => dictionary.columns.map((name) => entry[name] ?? null)));
    const terms = this.#terms.get(dictionary) as RecentMap<Term>;
    return terms.get(json) ?? terms.set(json, { dictionary, json, digest: digestOf(json), id: 0, generation: null });
  }
}
