import { hash } from "node:crypto";
import { crc32 } from "node:zlib";

/** Decides sameness: 128 bits of SHA-256, in hex, which PostgreSQL stores as a uuid. */
export const digestOf = (text: string): string => hash("sha256", text).slice(0, 32);

/** Of a dictionary's entries, each given as its columns' values. */
export const digestOfEntries = (entries: (string | null)[][]): string => digestOf(JSON.stringify(entries));

export const shardOf = (text: string): number => crc32(text) | 0;
