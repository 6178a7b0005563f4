// A value of a fingerprint filter can be a statement, a fingerprint, or a fingerprint that version 0.1.0 gave.
// It has no repo type, so it is read once for each group of repo types that share a syntax.
import {
  fingerprintOf,
  isDocument,
  isObjectRequest,
  REPO_TYPES_BY_SYNTAX,
} from "../../model/fingerprint/fingerprint.ts";
import { formerFingerprintOf, patternOfFormer } from "../../model/fingerprint/former-rule.ts";
import { and, type Condition, not, or, passes, type TextTest } from "./condition.ts";

interface RepoGroup {
  /** Any one of its types. */
  repoType: string | null;
  condition: Condition;
}

const hasRepoType = (types: string[]): Condition => passes({ dimension: "repoType", in: types });
const hasFingerprint = (test: TextTest): Condition => passes({ dimension: "fingerprint", ...test });

const GROUPS: RepoGroup[] = [
  ...REPO_TYPES_BY_SYNTAX.map((types) => ({ repoType: types[0] ?? null, condition: hasRepoType(types) })),
  { repoType: null, condition: not(hasRepoType(REPO_TYPES_BY_SYNTAX.flat())) },
];

// The former rule can be slow on long text with unclosed quotes, so such a value is not tried with it.
const LONGEST_FORMER = 20_000;

const couldBeFormer = (value: string): boolean => value.length > LONGEST_FORMER || formerFingerprintOf(value) === value;

const hadFormerFingerprint = (value: string): Condition => ({
  kind: "statement",
  test: { matches: patternOfFormer(value) },
});

/**
 * Whether a ? of the former rule may stand for text that today's rule keeps, such as the collection of a $lookup,
 * or the digit in [Address 2]. It tries literals in the place of each ?, and sees whether the shape changes.
 */
function mayHideNames(value: string, shape: string, repoType: string | null): boolean {
  const changesShape = (literal: string): boolean => fingerprintOf(value.replaceAll("?", literal), repoType) !== shape;
  if (isDocument(value)) return (repoType === "mongodb" || repoType === null) && changesShape("'$a'");
  if (repoType === "mongodb" || repoType === "s3" || isObjectRequest(value)) return false;
  // A ? that touches a word is left of a quote that the former rule misread.
  return /\w\?|\?\w/.test(value) || changesShape("1") || changesShape("']\na'");
}

/** The whole words before the first ?, which every statement that had the fingerprint still starts with. */
function certainStart(shape: string): string {
  const beforeValue = shape.split("?", 1)[0] ?? "";
  return beforeValue.slice(0, Math.max(0, beforeValue.trimEnd().lastIndexOf(" ")));
}

interface FilterValue {
  text: string;
  /** Its shape in each of the groups. */
  shapes: string[];
  /** It is a fingerprint of today's rule in some syntax, so it may be a breakdown's key. */
  isCurrent: boolean;
  isFormer: boolean;
}

function readValue(text: string): FilterValue {
  const shapes = GROUPS.map(({ repoType }) => fingerprintOf(text, repoType));
  return { text, shapes, isCurrent: shapes.includes(text), isFormer: couldBeFormer(text) };
}

/** What the values match in one group of repos, besides the fingerprints that they equal. */
function matchesInGroup(values: FilterValue[], { repoType, condition }: RepoGroup, index: number): Condition {
  const read = values.map((value) => ({ ...value, shape: value.shapes[index] ?? value.text }));
  const withShapeOf = (some: typeof read): Condition =>
    some.length > 0 ? hasFingerprint({ in: some.map(({ shape }) => shape) }) : or();

  const statements = read.filter(({ isCurrent }) => !isCurrent);
  // A key of another syntax must not match the shape that it has in this one, except as it did in 0.1.0.
  const keysOfOthers = read.filter(({ text, shape, isCurrent, isFormer }) => isCurrent && isFormer && shape !== text);
  const lossy = read.filter(({ text, shape, isFormer }) => isFormer && mayHideNames(text, shape, repoType));
  return and(
    condition,
    or(
      withShapeOf(statements),
      and(withShapeOf(keysOfOthers), or(...keysOfOthers.map(({ text }) => hadFormerFingerprint(text)))),
      ...lossy.map(({ text, shape }) =>
        and(hasFingerprint({ startsWith: certainStart(shape) }), hadFormerFingerprint(text)),
      ),
    ),
  );
}

function isOneOf(texts: string[]): Condition {
  const values = [...new Set(texts)].map(readValue);
  return or(hasFingerprint({ in: texts }), ...GROUPS.map((group, index) => matchesInGroup(values, group, index)));
}

/** A part of a statement as a fingerprint would spell it, or null if that cannot be told without the rest. */
function respelled(part: string): string | null {
  const hasOpenQuote = ["'", '"'].some((quote) => part.split(quote).length % 2 === 0);
  if (hasOpenQuote || /^\s*[\w$.-]*\s*$/.test(part)) return null;
  const shape = /"\s*:/.test(part)
    ? part.replace(/(?<!\s)\s*([:,])\s*/g, "$1 ").trim()
    : fingerprintOf(part, "postgresql");
  if (!/\p{L}/u.test(shape)) return null;
  return `${/^\s/.test(part) ? " " : ""}${shape}${/\s$/.test(part) ? " " : ""}`;
}

function hasPart(operator: "contains" | "startsWith" | "endsWith", part: string): Condition {
  const shape = respelled(part) ?? part;
  const spellings = new Set([part, operator === "startsWith" ? shape.trimStart() : shape]);
  return or(...[...spellings].map((spelling) => hasFingerprint({ [operator]: spelling })));
}

export function fingerprintPasses({ in: values, matches, ...parts }: TextTest): Condition {
  const conditions = (["contains", "startsWith", "endsWith"] as const).flatMap((operator) => {
    const part = parts[operator];
    return part ? hasPart(operator, part) : [];
  });
  if (values) conditions.push(isOneOf(values));
  if (matches || conditions.length === 0) conditions.push(hasFingerprint({ matches }));
  return and(...conditions);
}
