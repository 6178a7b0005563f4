import type { ApiError } from "../../model/errors.ts";

/** A failure as the client is told of it. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;

  constructor(
    status: number,
    { code, message }: { code: ApiError["code"] | "INTERNAL_SERVER_ERROR"; message: string },
  ) {
    super(message);
    this.status = status;
    this.code = code;
  }

  get headers(): Record<string, string> {
    return this.status === 429 || this.status === 503 ? { "retry-after": "2" } : {};
  }

  toJSON(): object {
    return { errors: [{ message: this.message, extensions: { code: this.code } }] };
  }
}

export function badRequest(status: number, message: string): Refusal {
  return new Refusal(status, { code: "BAD_USER_INPUT", message });
}
