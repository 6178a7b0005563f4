import { BlockList, isIP } from "node:net";
import type { Activity } from "./activity.ts";
import { readDateTime } from "./date-time.ts";
import { type Entry, LIST_NAMES, type List, listOf } from "./lists.ts";
import { asMeant, normal } from "./normal-forms.ts";
import { isPresent, type Json } from "./values.ts";
import { wallDate } from "./zone.ts";

/** A filter, taken apart into what chooses activities, what chooses entries, and its range. */
export interface Conditions {
  tests: ((activity: Activity) => boolean)[];
  entryTests: { list: List; test: (entry: Entry) => boolean }[];
  from: bigint[];
  to: bigint[];
}

export const conditions = (some: Partial<Conditions> = {}): Conditions => ({
  tests: [],
  entryTests: [],
  from: [],
  to: [],
  ...some,
});

export function chosenEntries(activity: Activity, list: List, { entryTests }: Conditions): Entry[] {
  return activity.lists[list].filter((entry) => entryTests.every((each) => each.list !== list || each.test(entry)));
}

export const inRange = ({ time }: Activity, { from, to }: Conditions): boolean =>
  from.every((start) => time >= start) && to.every((end) => time < end);

export function matchesAtAnyTime(activity: Activity, given: Conditions): boolean {
  const hasEntry = (list: List) =>
    given.entryTests.every((each) => each.list !== list) || chosenEntries(activity, list, given).length > 0;
  return given.tests.every((test) => test(activity)) && LIST_NAMES.every(hasEntry);
}

export function matcher(filter: Json, timeZone?: string): (activity: Activity) => boolean {
  const given = readFilter(filter, timeZone);
  return (activity) => inRange(activity, given) && matchesAtAnyTime(activity, given);
}

export function singleValue(activity: Activity, dimension: string, timeZone: string): string | null {
  if (dimension === "hourOfDay") return String(wallDate(activity.time, timeZone).getUTCHours()).padStart(2, "0");
  if (dimension === "dayOfWeek") return String(wallDate(activity.time, timeZone).getUTCDay() || 7);
  return activity.values[dimension];
}

const givenFields = (input: Json | null | undefined) =>
  Object.entries(input ?? {}).filter(([, value]) => isPresent(value));

export function readFilter(filter: Json | null | undefined, outerZone = "UTC"): Conditions {
  const timeZone = filter?.timeZone ?? outerZone;
  const result = conditions();
  const inner = (each: Json) => matcher(each, timeZone);
  for (const [name, value] of givenFields(filter)) {
    switch (name) {
      case "timeZone":
        break;
      case "from":
      case "to":
        result[name].push(readDateTime(value));
        break;
      case "and":
        result.tests.push(...value.map(inner));
        break;
      case "or": {
        const choices = value.map(inner);
        result.tests.push((activity) => choices.some((test) => test(activity)));
        break;
      }
      case "not": {
        const test = inner(value);
        result.tests.push((activity) => !test(activity));
        break;
      }
      case "clientNetwork":
        result.tests.push(inNetworks(value));
        break;
      case "isSensitive":
      case "isError":
      case "policyViolated":
      case "blocked":
        result.tests.push(({ flags }) => flags[name] === value);
        break;
      case "records":
      case "bytes":
        result.tests.push((activity) => matchesNumber(activity[name], value));
        break;
      case "executionTimeMs":
        result.tests.push(({ executionNanos }) => matchesNumber(executionNanos && executionNanos / 1e6, value));
        break;
      default:
        addTextCondition(result, name, value, timeZone);
    }
  }
  return result;
}

function addTextCondition(result: Conditions, dimension: string, condition: Json, timeZone: string): void {
  const list = listOf(dimension);
  for (const [operator, operand] of givenFields(condition)) {
    const test = (value: string | null) => matchesText(value, dimension, operator, operand);
    if (!list) {
      result.tests.push((activity) => test(singleValue(activity, dimension, timeZone)));
    } else if (operator === "isNull" && operand) {
      result.tests.push(({ lists }) => lists[list].every((entry) => test(entry[dimension])));
    } else {
      result.entryTests.push({ list, test: (entry) => test(entry[dimension]) });
    }
  }
}

function matchesText(value: string | null, dimension: string, operator: string, operand): boolean {
  if (operator === "isNull") return (value === null) === operand;
  if (value === null) return false;
  if (operator === "contains") return value.toLowerCase().includes(operand.toLowerCase());
  if (operator === "startsWith") return value.toLowerCase().startsWith(operand.toLowerCase());
  if (operator === "endsWith") return value.toLowerCase().endsWith(operand.toLowerCase());
  // The tests draw only patterns that mean the same to JavaScript and to PostgreSQL.
  if (operator === "matches") return new RegExp(operand, "isu").test(value);
  return [operand].flat().some((wanted) => normal(dimension, asMeant(dimension, wanted)) === value);
}

const COMPARISONS: Record<string, (value: number, operand: number) => boolean> = {
  eq: (value, operand) => value === operand,
  gt: (value, operand) => value > operand,
  gte: (value, operand) => value >= operand,
  lt: (value, operand) => value < operand,
  lte: (value, operand) => value <= operand,
};

export const matchesNumber = (value: number | null, condition: Json): boolean =>
  givenFields(condition).every(([operator, operand]) => value !== null && COMPARISONS[operator](value, operand));

function inNetworks(networks: string[]): (activity: Activity) => boolean {
  const families = { 4: new BlockList(), 6: new BlockList() };
  for (const [address, bits] of networks.map((network) => network.split("/"))) {
    families[isIP(address)].addSubnet(address, Number(bits), `ipv${isIP(address)}`);
  }
  return ({ values }) => {
    const host = values.clientHost ?? "";
    return isIP(host) !== 0 && families[isIP(host)].check(host, `ipv${isIP(host)}`);
  };
}
