/** What a token may be allowed. */
export const SCOPES = ["read", "statements", "ingest", "review"] as const;
export type Scope = (typeof SCOPES)[number];
