type ErrorCode = "BAD_USER_INPUT" | "UNAUTHENTICATED" | "FORBIDDEN" | "LIMIT_EXCEEDED" | "TIMEOUT" | "UNAVAILABLE";

/** A failure that is safe and useful to show to the caller. GraphQL copies `extensions` into the response. */
export class ApiError extends Error {
  readonly code: ErrorCode;
  readonly extensions: { code: ErrorCode };

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.extensions = { code };
  }
}

/** A value as a message shows it: as JSON, cut short if it is long. */
export function quoted(value: unknown): string {
  const json = JSON.stringify(value) ?? String(value);
  return json.length > 120 ? `${json.slice(0, 120)}…` : json;
}

/** An error that names the value that was given, and what is allowed instead. */
export function badInput(name: string, value: unknown, allowed: string): ApiError {
  return new ApiError("BAD_USER_INPUT", `${name} is ${quoted(value)}, but must be ${allowed}.`);
}
