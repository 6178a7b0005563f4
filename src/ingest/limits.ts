export const MAX_RECORD_BYTES = 16 * 1024 * 1024;
/** Leaves room for the times that stand before the pieces of the largest record. */
export const MAX_LINE_BYTES = MAX_RECORD_BYTES + 64 * 1024;
export const MAX_NESTING = 100;
/** How many times a file may have been compressed. */
export const MAX_COMPRESSIONS = 16;
/** How many objects, lists, strings and prefixes may lie around a record. */
export const MAX_WRAPPING_DEPTH = 64;
/** How much is kept of a record that is too large. */
export const EXCERPT_BYTES = 64 * 1024;

export const TOO_LARGE = "the record is larger than the limit of 16 MB; only its beginning is kept";
export const TOO_DEEP = `the record is nested deeper than the limit of ${MAX_NESTING} levels`;
export const TOO_WRAPPED = `the record is wrapped deeper than the limit of ${MAX_WRAPPING_DEPTH} levels`;
