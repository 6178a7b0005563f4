import {
  keepPreviousData,
  QueryCache,
  QueryClient,
  skipToken,
  type UseQueryResult,
  useQuery,
} from "@tanstack/react-query";
import { hasCode, type Operation, runOperation } from "./client.ts";

/** The query that the whole page waits for. */
export const STORE_KEY = ["store"];

export const queryClient: QueryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // Numbers change only when asked to, so that the panels agree with one another.
      staleTime: Number.POSITIVE_INFINITY,
      // A server on this machine answers even when the browser believes itself offline.
      networkMode: "always",
      retry: (failures, error) => hasCode(error, "BUSY") && failures < 5,
    },
    mutations: { networkMode: "always" },
  },
  queryCache: new QueryCache({
    // A token can expire while the page is open. Repeating the store query then brings up the token form.
    onError(error, query) {
      if (hasCode(error, "UNAUTHENTICATED") && query.queryKey[0] !== STORE_KEY[0]) {
        void queryClient.invalidateQueries({ queryKey: STORE_KEY }, { cancelRefetch: false });
      }
    },
  }),
});

/** Runs a query, or nothing when given null. The last answer stays while the next one loads, unless told otherwise. */
export function useOperation<Data>(operation: Operation | null, { keepsLast = true } = {}): UseQueryResult<Data> {
  return useQuery<Data>({
    queryKey: [operation],
    queryFn: operation ? ({ signal }) => runOperation<Data>(operation, signal) : skipToken,
    placeholderData: operation && keepsLast ? keepPreviousData : undefined,
  });
}
