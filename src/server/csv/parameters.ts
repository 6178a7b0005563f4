import { badInput } from "../../model/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { readText } from "../http/read-body.ts";

interface RequestParameters {
  query: string;
  variables: Record<string, unknown>;
  operationName: string | undefined;
}

/** Reads the parameters as /graphql does: from the URL, or from a body that is JSON, a form or the query itself. */
export async function readParameters(exchange: Exchange): Promise<RequestParameters> {
  const { query, variables, operationName } = {
    ...Object.fromEntries(exchange.url.searchParams),
    ...(exchange.request.method === "POST" ? await readBodyParameters(exchange) : {}),
  };
  if (typeof query !== "string") throw badInput("query", query ?? null, "the text of a GraphQL query");
  if (operationName != null && typeof operationName !== "string")
    throw badInput("operationName", operationName, "text");
  return { query, variables: toObject("variables", variables || {}), operationName: operationName || undefined };
}

async function readBodyParameters(exchange: Exchange): Promise<Record<string, unknown>> {
  const text = await readText(exchange);
  const type = exchange.request.headers["content-type"]?.split(";")[0]?.trim().toLowerCase();
  if (type === "application/graphql") return { query: text };
  // curl labels every body as a form unless told otherwise.
  const isForm = type === "application/x-www-form-urlencoded" && !text.trimStart().startsWith("{");
  return isForm ? Object.fromEntries(new URLSearchParams(text)) : toObject("The body", text);
}

function toObject(name: string, given: unknown): Record<string, unknown> {
  const value = typeof given === "string" ? parseOrNothing(given) : given;
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw badInput(name, given, "a JSON object");
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
