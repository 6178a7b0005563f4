import { createHash } from "node:crypto";
import type { Question } from "./sets.ts";

export type Variables = Record<string, string>;

/** What the logs hold, from which the values in questions are drawn. */
export interface Domain {
  /** Epoch milliseconds. */
  first: number;
  last: number;
  /** For each dimension, the values of a sample of activities, and a sample of its different values. */
  samples: Record<string, { common: string[]; any: string[] }>;
  /** For each number, its stored value at some percentiles. */
  bounds: Record<string, number[]>;
  statements: string[];
}

const LONGEST_MS = 30 * 86_400_000;
const SHORTEST_SHARE = 7 / 30;

export const seedOf = (text: string): number => createHash("sha256").update(text).digest().readUInt32BE();

const fraction = (name: string, run: number, purpose: string): number => seedOf(`${name} ${run} ${purpose}`) / 2 ** 32;

/** 7 to 30 days, or the same share of shorter logs, with both ends at arbitrary milliseconds. */
export function drawRange(domain: Domain, name: string, run: number): { from: string; to: string } {
  const span = domain.last + 1 - domain.first;
  const share = SHORTEST_SHARE + (1 - SHORTEST_SHARE) * fraction(name, run, "length");
  const length = Math.ceil(Math.min(span, LONGEST_MS) * share);
  const from = domain.first + Math.floor((span - length) * fraction(name, run, "start"));
  return { from: new Date(from).toISOString(), to: new Date(from + length).toISOString() };
}

/** The same question and run give the same variables, so that every contender is asked the same. */
export function drawVariables(domain: Domain, { name, source }: Question, run: number): Variables {
  const variables: Variables = drawRange(domain, name, run);
  for (const [dimension, { any }] of Object.entries(domain.samples)) {
    if (source.includes(`$${dimension}:`))
      variables[dimension] = any[Math.floor(any.length * fraction(name, run, dimension))] ?? "none";
  }
  return variables;
}
