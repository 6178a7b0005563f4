import { type Activity, readActivity } from "../../model/activity.ts";
import { splitStatement } from "../../model/fingerprint.ts";
import { canonical, parseRecord } from "../../model/json-text.ts";
import { DICTIONARIES, type Dictionary, type Part } from "../dictionaries.ts";
import { bucketOf, digestOf, digestOfEntries } from "../digest.ts";
import { type CutRecord, cutRecord } from "./cut-record.ts";
import { SEPARATOR } from "./layout.ts";
import { shortenId, shortenStatement } from "./short-text.ts";

/** A dictionary's entries for one id, which is looked up or made when a batch first needs it. */
export interface Term {
  dictionary: Dictionary;
  digest: string;
  entries: (string | null)[][];
  id: number;
  /** The generation in which `id` holds. */
  generation: string | null;
}

/** What follows from the text of one part. Of the fields, only those that the part decides may be read. */
export interface KnownPart {
  /** By position in DICTIONARIES. */
  terms: (Term | undefined)[];
  connectionId: string | null;
  shard: number | null;
  isError: boolean;
  isSensitive: boolean;
  blocked: boolean;
  violationCount: number;
}

export interface ActivityRow extends Record<Part, KnownPart> {
  time: bigint;
  key: string;
  records: number | null;
  bytes: number | null;
  executionNanos: number | null;
  shard: number;
  activityIdBucket: number;
  hasTextLiterals: boolean;
  activityId: string | null;
  literals: string | null;
  remainder: string;
}

const CACHE_BYTES = 48 * 2 ** 20;
const OVERHEAD_BYTES = 400;
const TEXT_IN_LITERALS = new RegExp(`[^\\d.${SEPARATOR}]`);
const NO_ACTIVITY = readActivity({});

/** A slice of a string keeps all of that string alive. */
const detached = (text: string): string => ` ${text}`.slice(1);

/** Turns records into rows. Most records are made of parts seen before, and are never parsed. */
export class Packer {
  #parts = emptyParts();
  #terms = new Map<string, Term>();
  #bytes = 0;

  /** Gives null for a record without a usable time. */
  pack(json: string): ActivityRow | null {
    const cut = cutRecord(json);
    if (!cut) return null;
    if (this.#bytes > CACHE_BYTES) [this.#parts, this.#terms, this.#bytes] = [emptyParts(), new Map(), 0];

    const { time, activityId, statement, records, bytes, executionNanos } = cut.columns;
    const split = splitStatement(statement ?? "");
    const literals = statement && shortenStatement(statement, split);
    const { context, client, layout } = this.#partsOf(cut);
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
      statement:
        this.#parts.statement.get(split.fingerprint) ?? this.#learn("statement", split.fingerprint, NO_ACTIVITY),
      shard: client.shard ?? bucketOf(key),
      activityIdBucket: bucketOf(activityId ?? ""),
      hasTextLiterals: literals !== null && (literals.startsWith(SEPARATOR) || TEXT_IN_LITERALS.test(literals)),
      activityId: activityId && shortenId(activityId, connectionId),
      literals,
      remainder: cut.remainder,
    };
  }

  #partsOf(cut: CutRecord): Record<"context" | "client" | "layout", KnownPart> {
    let activity: Activity | undefined;
    const known = (part: "context" | "client" | "layout"): KnownPart => {
      const cached = cut.isRegular && this.#parts[part].get(cut[part]);
      if (cached) return cached;
      activity ??= readActivity(parseRecord(cut.json));
      return this.#learn(part, cut[part], activity, cut.isRegular);
    };
    return { context: known("context"), client: known("client"), layout: known("layout") };
  }

  #learn(part: Part, slice: string, activity: Activity, isReusable = true): KnownPart {
    const text = detached(slice);
    const connectionId = activity.client?.connectionId ?? null;
    const known: KnownPart = {
      terms: DICTIONARIES.map((dictionary) =>
        dictionary.part === part ? this.#term(dictionary, activity, text) : undefined,
      ),
      connectionId,
      shard: connectionId === null ? null : bucketOf(connectionId),
      isError: activity.response?.isError ?? false,
      isSensitive: activity.request?.isSensitive ?? false,
      blocked: activity.blocked,
      violationCount: activity.violations.length,
    };
    if (isReusable) {
      this.#parts[part].set(text, known);
      this.#bytes += text.length + OVERHEAD_BYTES;
    }
    return known;
  }

  #term(dictionary: Dictionary, activity: Activity, partText: string): Term | undefined {
    const entries = dictionary
      .entries(activity, partText)
      .map((entry) => dictionary.columns.map((name) => entry[name] ?? null));
    if (entries.length === 0) return undefined;
    const digest = digestOfEntries(entries);
    const cached = this.#terms.get(dictionary.name + digest);
    if (cached) return cached;
    const term: Term = { dictionary, digest, entries, id: 0, generation: null };
    this.#terms.set(dictionary.name + digest, term);
    for (const values of entries) for (const value of values) this.#bytes += 16 + (value?.length ?? 0);
    this.#bytes += OVERHEAD_BYTES;
    return term;
  }
}

function emptyParts(): Record<Part, Map<string, KnownPart>> {
  return { context: new Map(), client: new Map(), layout: new Map(), statement: new Map() };
}
