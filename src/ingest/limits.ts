export const MAX_RECORD_BYTES = 16 * 1024 * 1024;
export const MAX_NESTING = 100;
/** How many layers may lie around a record, of gzip, and of wrappings. */
export const MAX_LAYERS = 16;
/** How much is kept of a record that is too large. */
export const EXCERPT_BYTES = 64 * 1024;

export const TOO_LARGE = "the record is larger than the limit of 16 MB; only its beginning is kept";
export const TOO_DEEP = `the record is nested deeper than the limit of ${MAX_NESTING} levels`;
export const TOO_WRAPPED = `the record is wrapped more often than the limit of ${MAX_LAYERS} times`;
