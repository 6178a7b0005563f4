import { createHash } from "node:crypto";
import type { Question } from "./sets.ts";

export type Variables = Record<string, string>;

export interface Domain {
  /** Epoch milliseconds. */
  first: number;
  last: number;
  values: Record<string, string[]>;
}

const LONGEST_MS = 30 * 86_400_000;
const SHORTEST_SHARE = 7 / 30;

/**
 * A range of 7 to 30 days (the same share of shorter logs), and any one of the values that the logs hold.
 * The same question and run give the same variables, so that every contender is asked the same.
 */
export function drawVariables(domain: Domain, question: Question, run: number): Variables {
  const random = (purpose: string): number =>
    createHash("sha256").update(`${question.name} ${run} ${purpose}`).digest().readUInt32BE() / 2 ** 32;
  const span = domain.last + 1 - domain.first;
  const length = Math.ceil(Math.min(span, LONGEST_MS) * (SHORTEST_SHARE + (1 - SHORTEST_SHARE) * random("length")));
  const from = domain.first + Math.floor((span - length) * random("start"));

  const variables: Variables = { from: new Date(from).toISOString(), to: new Date(from + length).toISOString() };
  for (const [name, values] of Object.entries(domain.values)) {
    if (question.source.includes(`$${name}:`))
      variables[name] = values[Math.floor(values.length * random(name))] ?? "none";
  }
  return variables;
}
