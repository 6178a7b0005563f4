// Working out a fingerprint costs as much as a fifth of packing a record, and a template's statements nearly always
// share one.
import { DIALECTS } from "../../model/fingerprint/dialects.ts";
import { SEPARATOR } from "./layout.ts";

/** A hole that touches a letter, a quote or a dot can be part of a longer token. */
const TOUCHED_HOLE = new RegExp(`[^ (,=<>$]${SEPARATOR}|${SEPARATOR}[^ ),;]`);
const WHOLE_NUMBERS = new RegExp(String.raw`^[\d ,()$${SEPARATOR}]*$`);
const DIGITS = /\d+/g;

/** Longer literals are slices, which would keep their whole record alive. */
const LONGEST_COPIED = 12;

/** What decides whether a statement has the fingerprint of an earlier one with the same template. */
export interface FingerprintBasis {
  repoType: string | null;
  literals: string | null | undefined;
  /** The literals with 0 for each number. Set where any other whole numbers give the same fingerprint. */
  pattern: string | undefined;
}

/**
 * In SQL, a whole number between blanks, commas and brackets is a value, is ignored, or is part of a name. Only in a
 * name does it count, and then the fingerprint shows it.
 */
export function basisOf(
  template: string,
  literals: string | null,
  repoType: string | null,
  fingerprint: string,
): FingerprintBasis {
  const areValues =
    literals !== null &&
    DIALECTS.has(repoType ?? "") &&
    WHOLE_NUMBERS.test(literals) &&
    !literals.startsWith(SEPARATOR) &&
    !TOUCHED_HOLE.test(template) &&
    !literals.match(DIGITS)?.some((number) => fingerprint.includes(number));
  return {
    repoType,
    literals: literals !== null && literals.length > LONGEST_COPIED ? undefined : literals,
    pattern: areValues ? literals.replace(DIGITS, "0") : undefined,
  };
}

export function hasSameFingerprint(basis: FingerprintBasis, literals: string | null, repoType: string | null): boolean {
  if (basis.repoType !== repoType) return false;
  return (
    basis.literals === literals || (basis.pattern !== undefined && basis.pattern === literals?.replace(DIGITS, "0"))
  );
}
