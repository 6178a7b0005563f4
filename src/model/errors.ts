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

/** Names the value given and what is allowed. */
export function badInput(name: string, value: unknown, allowed: string): ApiError {
  const given = JSON.stringify(value) ?? String(value);
  const shown = given.length > 120 ? `${given.slice(0, 120)}…` : given;
  return new ApiError("BAD_USER_INPUT", `${name} is ${shown}, but must be ${allowed}.`);
}
