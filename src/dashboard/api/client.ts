import { readToken } from "./token.ts";

export interface Operation {
  query: string;
  variables: Record<string, unknown>;
}

interface GraphqlResponse<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string } }[];
  extensions?: { warnings?: { message: string }[] };
}

class RequestError extends Error {
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof RequestError && error.code === code;
}

export async function runOperation<Data>(operation: Operation, signal?: AbortSignal): Promise<Data> {
  const { data } = await send<Data>(operation, signal);
  return data as Data;
}

export async function readWarnings(operation: Operation, signal: AbortSignal): Promise<string[]> {
  const { extensions } = await send(operation, signal);
  return extensions?.warnings?.map(({ message }) => message) ?? [];
}

async function send<Data>(operation: Operation, signal?: AbortSignal): Promise<GraphqlResponse<Data>> {
  const response = await post("graphql", operation, signal);
  const body: GraphqlResponse<Data> = await response.json();
  const [error] = body.errors ?? [];
  if (error) throw new RequestError(error.message, error.extensions?.code);
  return body;
}

export async function downloadCsv(operation: Operation, fileName: string): Promise<void> {
  // Excel reads a file as UTF-8 only when it starts with a byte-order mark.
  const response = await post("csv?bom=true&lists=text", operation);
  const file = await response.blob().catch(() => {
    throw new RequestError("The download broke off, so nothing was saved.");
  });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: fileName });
  link.click();
  URL.revokeObjectURL(link.href);
}

export function graphiqlUrl({ query, variables }: Operation): string {
  return `graphql?${new URLSearchParams({ query, variables: JSON.stringify(variables, null, 2) })}`;
}

async function post(route: string, operation: Operation, signal?: AbortSignal): Promise<Response> {
  const token = readToken();
  const response = await fetch(route, {
    method: "POST",
    headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
    body: JSON.stringify(operation),
    signal,
  }).catch(() => {
    throw new RequestError("The server cannot be reached.");
  });
  if (!response.ok) throw await toRequestError(response);
  return response;
}

async function toRequestError(response: Response): Promise<RequestError> {
  // A proxy's refusal need not be JSON.
  const body: GraphqlResponse<never> = await response.json().catch(() => ({}));
  const [error] = body.errors ?? [];
  const codeOfStatus = { 401: "UNAUTHENTICATED", 429: "BUSY" }[response.status];
  return new RequestError(
    error?.message ?? `The server answered with status ${response.status}.`,
    codeOfStatus ?? error?.extensions?.code,
  );
}
