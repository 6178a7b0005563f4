import type { Operation } from "../api/client.ts";
import { useCurrentView } from "../view/current-view.tsx";
import { subjectOf, type View } from "../view/view.ts";
import { ORDERS, type Order } from "../view/vocabulary.ts";

const PAGE_SIZE = 25;

const LIST = `query Activities(
  $filter: ActivityFilter, $orderBy: ActivityOrder, $direction: Direction, $withStatements: Boolean!
  $first: Int, $after: String, $last: Int, $before: String
) {
  activities(
    filter: $filter, orderBy: $orderBy, direction: $direction
    first: $first, after: $after, last: $last, before: $before
  ) {
    totalCount
    pageInfo { hasPreviousPage startCursor hasNextPage endCursor }
    nodes {
      id
      time
      activityTypes
      identity { name }
      loggedRepo { name }
      request {
        statementType
        statement @include(if: $withStatements)
        isSensitive
      }
      response { records bytes executionTimeMs isError }
      policyViolated
      blocked
    }
  }
}`;

// New columns go at the end, so that a spreadsheet built on an earlier file finds its columns in place.
const CSV = `query ActivitiesAsCsv(
  $filter: ActivityFilter, $orderBy: ActivityOrder, $direction: Direction, $withStatements: Boolean!
) {
  activities(filter: $filter, orderBy: $orderBy, direction: $direction) {
    nodes {
      id
      time
      activityTypes
      identity { name }
      repo { name }
      request { statementType statement @include(if: $withStatements) isSensitive }
      response { records executionTimeMs isError }
      policyViolated
      blocked
      activityId
      client { host application: applicationName session: connectionId }
      account: loggedIdentity { name: repoUser }
      accessed: request { datasets: datasetsAccessed { dataset } labels: fieldsAccessed { label } }
      policies: violations { policyName }
      returned: response { bytes }
    }
  }
}`;

export interface ListedActivity {
  id: string;
  time: string;
  activityTypes: string[];
  identity: { name: string } | null;
  loggedRepo: { name: string | null } | null;
  request: { statementType: string | null; statement?: string | null; isSensitive: boolean } | null;
  response: { records: number | null; bytes: number | null; executionTimeMs: number | null; isError: boolean } | null;
  policyViolated: boolean;
  blocked: boolean;
}

export interface ActivityPage {
  totalCount: number;
  pageInfo: { hasPreviousPage: boolean; startCursor: string | null; hasNextPage: boolean; endCursor: string | null };
  nodes: ListedActivity[];
}

interface ActivityQueries {
  order: Order;
  pageAt(cursor: View["cursor"]): Operation;
  csv: Operation;
}

export function useActivityQueries(): ActivityQueries {
  const { view, filter, store } = useCurrentView();
  const order = view.order ?? (subjectOf(view)?.dimension === "session" ? "oldest" : "newest");
  const { orderBy, direction } = ORDERS[order];
  const variables = { filter, orderBy, direction, withStatements: store.canReadStatements };
  return {
    order,
    pageAt(cursor) {
      const size = cursor && "before" in cursor ? { last: PAGE_SIZE } : { first: PAGE_SIZE };
      return { query: LIST, variables: { ...variables, ...size, ...cursor } };
    },
    csv: { query: CSV, variables },
  };
}

/** The cursors of the pages on either side, where there are any. */
export function adjacentCursors({ pageInfo }: ActivityPage): Record<"previous" | "next", View["cursor"]> {
  const { hasPreviousPage, startCursor, hasNextPage, endCursor } = pageInfo;
  return {
    previous: hasPreviousPage && startCursor ? { before: startCursor } : undefined,
    next: hasNextPage && endCursor ? { after: endCursor } : undefined,
  };
}
