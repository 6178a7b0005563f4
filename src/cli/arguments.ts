import { InvalidArgumentError } from "commander";
import { checkOption, describeFailure } from "./failure.ts";

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** The milliseconds in a length of time such as "90d", or undefined if the text is not one. */
export function durationMs(text: string): number | undefined {
  const [, count, unit = ""] = /^([1-9]\d{0,5})([a-z])$/.exec(text) ?? [];
  const unitMs = UNIT_MS[unit];
  return unitMs && Number(count) * unitMs;
}

export function parseDuration(text: string): number {
  const ms = durationMs(text);
  if (!ms) throw new InvalidArgumentError("Expected a number and a unit (s, m, h, d or w), such as 400d.");
  return ms;
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 0 to 65535.");
}

/** A parser for one of the choices, in any case. */
export function parseChoice<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((known) => known.toLowerCase() === text.trim().toLowerCase());
    if (!choice) throw new InvalidArgumentError(`"${text}" is not one of ${choices.join(", ")}.`);
    return choice;
  };
}

/** A parser for choices between commas. An option that is given again adds to the earlier ones. */
export function parseChoices<Choice extends string>(
  choices: readonly Choice[],
): (text: string, earlier?: Choice[]) => Choice[] {
  return (text, earlier = []) => [...new Set([...earlier, ...text.split(",").map(parseChoice(choices))])];
}

export function parseJsonObject(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`Expected JSON, with names in double quotes: ${describeFailure(error)}`);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InvalidArgumentError("Expected a JSON object.");
  }
  return value as Record<string, unknown>;
}

export async function checkFilter(filter: unknown): Promise<void> {
  if (filter === undefined) return;
  const { parseFilter } = await import("../graphql/inputs/parse-filter.ts");
  checkOption("--filter", () => parseFilter(filter));
}
