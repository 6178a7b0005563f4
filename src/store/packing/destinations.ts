// Which part each member of a record goes to. Any choice unpacks to the same text, so this decides only size and speed.
import { RECORD_DIMENSIONS } from "../../model/dimensions.ts";
import { DERIVED_DICTIONARIES, type DerivedDictionary } from "../tables/dictionary-declarations.ts";
import type { Rendering } from "./layout.ts";

/** The parts that dictionaries hold. */
export type Part = "context" | "client" | "layout";

export interface MemberRule {
  key: string;
  /** Where it goes unless it is cut further, or one of the renderings gives its value back. */
  destination: Part | "remainder";
  renderings: readonly Rendering[];
  /** Of a block whose members go to different parts. */
  members: MemberRules | undefined;
  /** The derivations, as bits, that read it though the part that they are cached with does not hold it. */
  uncached: number;
}

/** By the length of their keys, so that one is found without copying its key out of a record. */
export type MemberRules = MemberRule[][];

const memberOf = (key: string, given: Partial<MemberRule> = {}): MemberRule => ({
  key,
  destination: "remainder",
  renderings: [],
  members: undefined,
  uncached: 0,
  ...given,
});

export const UNKNOWN_MEMBER: MemberRule = memberOf("");

function add(members: MemberRules, member: MemberRule): MemberRule {
  members[member.key.length] = [...(members[member.key.length] ?? []), member];
  return member;
}

function index(...lists: MemberRule[][]): MemberRules {
  const members: MemberRules = [];
  for (const member of lists.flat()) add(members, member);
  return members;
}

const each = (keys: string, given: Partial<MemberRule>): MemberRule[] =>
  keys.split(" ").map((key) => memberOf(key, given));
const toPart = (destination: Part, keys: string): MemberRule[] => each(keys, { destination });
const fromColumn = (keys: string, ...renderings: Rendering[]): MemberRule[] => each(keys, { renderings });
const block = (key: string, ...lists: MemberRule[][]): MemberRule[] => each(key, { members: index(...lists) });

/** Members that are not named go to the remainder. */
export const RECORD_MEMBERS: MemberRules = index(
  toPart("context", "identity repo sidecar svc stream autoScalingGroupInstance connectionAuthorization"),
  toPart("context", "kubernetes agent"),
  toPart("client", "client"),
  toPart("layout", "activityTypes policyViolated blockedQuery"),
  fromColumn("activityId activityID", "\x13"),
  fromColumn("activityTime", "\x10", "\x1a", "\x1b"),
  fromColumn("activityTimeNanos", "\x11"),
  fromColumn("time @timestamp date", "\x12", "\x1c", "\x1b", "\x1a"),
  block("cyralContext", toPart("context", "userGroup serviceName")),
  block(
    "request",
    toPart("layout", "statementType preparedStatementType cursorStatementType baseStatementType storedProcedureName"),
    toPart("layout", "isSensitive datasetsAccessed fieldsAccessed database informationSchemaAccessed error"),
    toPart("context", "searchPath sessionParameters schema defaultSchema"),
    fromColumn("statement", "\x14"),
  ),
  block(
    "response",
    toPart("layout", "isError"),
    fromColumn("records rowsAffected", "\x15"),
    fromColumn("bytes bytesAffected", "\x16"),
    fromColumn("executionTimeNanos", "\x17"),
    fromColumn("executionTime", "\x18", "\x19"),
  ),
);

/** Follows a path such as "request.database" as far as members are cut, and names the member if it was not named. */
function memberAtPath(members: MemberRules, [key = "", ...rest]: string[]): MemberRule {
  const member = members[key.length]?.find((other) => other.key === key) ?? add(members, memberOf(key));
  return member.members && rest.length > 0 ? memberAtPath(member.members, rest) : member;
}

/** How the packer comes by a derived dictionary's entries. */
export interface Derivation {
  name: DerivedDictionary;
  /** They are cached by this part's text. */
  part: Part;
  /** That cache does not hold for a record that has a member with this bit in `uncached`. */
  bit: number;
}

function derivationOf(name: DerivedDictionary, paths: string[], bit: number): Derivation {
  const members = paths.map((path) => memberAtPath(RECORD_MEMBERS, path.split(".")));
  // The layout shows whether a member of the remainder is there at all, and holds it if it is a constant.
  const parts = new Set(members.map(({ destination }) => (destination === "remainder" ? "layout" : destination)));
  const others = members.filter(({ destination }) => parts.size > 1 || destination === "remainder");
  for (const member of others) member.uncached |= bit;
  return { name, part: parts.has("layout") ? "layout" : ([...parts][0] ?? "layout"), bit };
}

/** The fingerprint is left out: the packer works it out for every record, from the statement's column. */
export const DERIVATIONS: readonly Derivation[] = [...DERIVED_DICTIONARIES]
  .filter(([name]) => name !== "fingerprint")
  .map(([name, dimensions], position) =>
    derivationOf(
      name,
      dimensions.flatMap((dimension) => RECORD_DIMENSIONS[dimension].members),
      1 << position,
    ),
  );
