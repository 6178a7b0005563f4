import fc from "fast-check";
import { compare } from "../api/order.ts";
import { fingerprint } from "../api/statements.ts";
import { toMillis } from "../api/time.ts";
import { merged, oneOf, some, sometimes, upTo, weighted } from "./draw.ts";
import { goTime, instant, rfc3339, type Season } from "./instants.ts";
import { BYTE_COUNTS, EXECUTION_NANOS, POOLS, RECORD_COUNTS, TIME_ZONES } from "./pools.ts";

const { email, endUser, ...sameAsLogged } = POOLS;

/** What to look for, by filter field. */
export const VALUES: Record<string, string[]> = {
  ...sameAsLogged,
  identity: [...email, ...endUser, ...POOLS.repoUser],
  identityKind: ["person", "account", "Person"],
  contextUser: ["Zoë", "zoe", "nul\ufffdhalf\ufffd"],
  category: ["dataRead", "dataChange", "accessChange", "other", "Data change"],
  fingerprint: [...POOLS.statement.map(fingerprint), ...POOLS.statement.slice(4, 7)],
  dataset: [...POOLS.dataset, "other.t", "db.users.address"],
  violationLabel: POOLS.label,
  violationAccessType: POOLS.accessType,
  hourOfDay: ["00", "01", "02", "06", "23", "1"],
  dayOfWeek: ["1", "3", "6", "7", "Sunday", "sat"],
};

const CASES = [(text: string) => text, (text: string) => text.toUpperCase(), (text: string) => text.toLowerCase()];

/** Up to `length` characters of one of the values, in any letter case. */
export const partOf = (values: string[], start: fc.Arbitrary<number>, length = 6) =>
  fc.tuple(oneOf(values), start, upTo(length - 1), oneOf(CASES)).map(([value, offset, more, recase]) => {
    const characters = [...value].slice(offset % [...value].length);
    return recase(characters.slice(0, more + 1).join(""));
  });

export const endOf = (values: string[], length = 6) =>
  fc
    .tuple(oneOf(values), upTo(length - 1), oneOf(CASES))
    .map(([value, more, recase]) => recase([...value].slice(-1 - more).join("")));

const escaped = (text: string) => text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");

export function patternFor(values: string[]) {
  const part = partOf(values, upTo(40), 3).map(escaped);
  return weighted(
    [3, fc.tuple(part, oneOf([".*", "|", "+", "[^é]?"]), part).map((parts) => parts.join(""))],
    [1, partOf(values, fc.constant(0)).map((start) => `^${escaped(start)}`)],
    [1, endOf(values).map((end) => `${escaped(end)}$`)],
    [1, part.map((letters) => `^[${letters.replaceAll("-", "")}0]`)],
    [1, oneOf(["[à-ï]", "^[A-Z]+$", "\\d{2}", "^.$", ""])],
  );
}

/** The reference does not respell a part of a fingerprint, so these have no digits to be taken for literals. */
const PARTS_FROM = { fingerprint: ["SELECT a FROM t", "WHERE b = ?", "UPDATE users SET name = ?", "BEGIN"] };

function textCondition(name: string) {
  const values = PARTS_FROM[name] ?? VALUES[name];
  const value = weighted([19, oneOf(VALUES[name])], [1, oneOf(["", "never logged"])]);
  const operator = weighted(
    [5, fc.record({ eq: value })],
    [5, fc.record({ in: some(value, 1, 4) })],
    [3, fc.record({ contains: partOf(values, upTo(40)) })],
    [2, fc.record({ startsWith: partOf(values, fc.constant(0)) })],
    [2, fc.record({ endsWith: endOf(values) })],
    [2, fc.record({ matches: patternFor(values) })],
    [3, fc.record({ isNull: oneOf([true, false]) })],
    [1, oneOf([{}, { eq: null }, { in: [] }, { contains: "%" }, { contains: "_" }, { contains: "\\" }])],
  );
  return merged(operator, sometimes(1, operator));
}

export function numberCondition(values: number[]) {
  const operator = fc.tuple(oneOf(["eq", "gt", "gte", "lt", "lte"]), oneOf([...values, 1.5, null]));
  return some(operator, 1, 2).map(Object.fromEntries);
}

const textField = (names: string[]) =>
  weighted(...names.map((name) => [1, fc.record({ [name]: textCondition(name) })]));

const ACCESS = ["dataset", "field", "label", "tag", "accessType"];
const VIOLATION = ["policy", "policyId", "severity", "violationLabel", "violationAccessType"];
const NETWORKS = ["10.0.0.0/8", "10.0.1.0/24", "192.0.2.7/32", "0.0.0.0/0", "2001:db8::/32", "::/0"];

const condition = weighted(
  [12, textField(Object.keys(VALUES))],
  [2, merged(textField(ACCESS), textField(ACCESS))],
  [2, merged(textField(VIOLATION), textField(VIOLATION))],
  [1, merged(textField(["hourOfDay", "dayOfWeek"]), fc.record({ timeZone: oneOf(TIME_ZONES) }))],
  [
    4,
    fc
      .tuple(oneOf(["isSensitive", "isError", "policyViolated", "blocked"]), oneOf([true, false, null]))
      .map(([name, value]) => ({ [name]: value })),
  ],
  [1, fc.record({ records: numberCondition(RECORD_COUNTS) })],
  [1, fc.record({ bytes: numberCondition(BYTE_COUNTS) })],
  [1, fc.record({ executionTimeMs: numberCondition(EXECUTION_NANOS.map((nanos) => nanos / 1e6)) })],
  [1, fc.record({ clientNetwork: some(oneOf(NETWORKS), 0, 2) })],
);

const date = (time: bigint) => rfc3339(time).slice(0, 10);

const DATE_TIME_FORMS = [
  rfc3339,
  rfc3339,
  goTime,
  toMillis,
  date,
  (time: bigint) => Math.floor(toMillis(time) / 1000),
  (time: bigint) => `${date(time).replaceAll("-", "")}[America/Havana]`,
  (time: bigint) => rfc3339(time).replace("Z", "[Europe/Paris]"),
];

export const dateTime = (season: Season) =>
  fc.tuple(oneOf(DATE_TIME_FORMS), instant(season)).map(([form, time]) => form(time));

export const closedRange = (season: Season) =>
  fc.tuple(some(instant(season), 2, 2), oneOf(DATE_TIME_FORMS)).map(([ends, form]) => {
    const [from, to] = ends.toSorted(compare).map(form);
    return { from, to };
  });

const range = (season: Season) =>
  weighted(
    [4, closedRange(season)],
    [1, fc.record({ from: dateTime(season) })],
    [1, fc.record({ to: dateTime(season) })],
  );

export function filter(season: Season, depth = 2): fc.Arbitrary<object> {
  const own = [sometimes(depth === 2 ? 5 : 2, range(season)), sometimes(7, condition), sometimes(1, condition)];
  if (depth === 0) return merged(...own);
  const inner = filter(season, depth - 1);
  const logic = weighted(
    [2, fc.record({ and: some(inner, 0, 2) })],
    [3, fc.record({ or: some(inner, 0, 3) })],
    [3, fc.record({ not: inner })],
  );
  return merged(...own, sometimes(3, logic), sometimes(1, fc.record({ timeZone: oneOf(TIME_ZONES) })));
}
