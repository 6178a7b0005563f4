import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { print } from "graphql";
import { type Client, createClient } from "graphql-sse";
import {
  type ActivityFilter,
  ViolatingActivitiesDocument,
  type ViolationFragment,
  ViolationsDocument,
  type ViolationsQueryVariables,
} from "./generated.ts";

/** Queries and subscriptions both travel as Server-Sent Events, so one client does for both. */
export function connect(url: string, token?: string): Client {
  // No silent reconnection: it would miss what was stored in between.
  return createClient({ url, headers: token ? { authorization: `Bearer ${token}` } : {}, retryAttempts: 0 });
}

/** Every matching violation, newest first, a page at a time. */
export async function* listViolations(client: Client, filter?: ActivityFilter): AsyncGenerator<ViolationFragment> {
  const variables: ViolationsQueryVariables = { filter };
  do {
    for await (const { violations } of run(client, ViolationsDocument, variables)) {
      yield* violations?.nodes ?? [];
      variables.after = violations?.pageInfo.hasNextPage ? violations.pageInfo.endCursor : null;
    }
  } while (variables.after);
}

/** Violations as they are stored, until the caller stops reading. */
export async function* watchViolations(client: Client): AsyncGenerator<ViolationFragment> {
  for await (const { activityAdded } of run(client, ViolatingActivitiesDocument, {})) yield* activityAdded.violations;
}

async function* run<Data, Variables extends Record<string, unknown>>(
  client: Client,
  document: TypedDocumentNode<Data, Variables>,
  variables: Variables,
): AsyncGenerator<Data> {
  for await (const { data, errors } of client.iterate<Data>({ query: print(document), variables })) {
    if (errors || !data) throw new Error(errors?.map(({ message }) => message).join("\n"));
    yield data;
  }
}
