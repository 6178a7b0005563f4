import type { DocumentNode } from "graphql";
import {
  createGraphQLError,
  createYoga,
  isAsyncIterable,
  mapAsyncIterator,
  type Plugin,
  type YogaServerInstance,
  type YogaServerOptions,
} from "graphql-yoga";
import type { Context } from "../../graphql/execution/context.ts";
import { executeOperation, subscribeToOperation } from "../../graphql/execution/execute-operation.ts";
import { schema } from "../../graphql/schema.ts";
import { RecentMap } from "../../model/recent-map.ts";
import type { Store } from "../../store/store.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Admission } from "../limits/admission.ts";
import type { Settings } from "../settings.ts";
import { admitOperation, contextOf } from "./operation.ts";
import { parseQuery } from "./parse-query.ts";
import { presentResult } from "./present-result.ts";

const EXPLAIN_HEADER = "x-explain";
// This counts the text of the queries. A parsed query can take a hundred times as much memory.
const CACHED_QUERIES_MEGABYTES = 0.1;
const LONGEST_CACHED_QUERY = 20_000;

interface ServerContext {
  exchange: Exchange;
}

type ServerPlugin = Plugin<ServerContext & Context, ServerContext>;

export function createGraphQLHandler(
  store: Store,
  settings: Settings,
  admission: Admission,
): YogaServerInstance<ServerContext, Context> {
  return createYoga<ServerContext, Context>({
    schema,
    context: ({ exchange }) => contextOf(store, exchange),
    plugins: [useOwnExecution(), useReadableParameters(), useLimits(settings, admission), usePresentation()],
    // Node's own streams pull only as fast as they are read, so a slow client slows its subscription down.
    fetchAPI: { Response, ReadableStream },
    parserAndValidationCache: boundedCaches(),
    // The server handles these itself, in the same way for every route.
    cors: false,
    graphiql: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: false,
    multipart: false,
  });
}

/** Yoga's own caches are bounded by entries, not bytes, and a query can be a megabyte. */
function boundedCaches(): YogaServerOptions<ServerContext, Context>["parserAndValidationCache"] {
  const documents = new RecentMap<DocumentNode>(CACHED_QUERIES_MEGABYTES);
  return {
    documentCache: {
      get: (query) => documents.get(query),
      set: (query, document) => query.length <= LONGEST_CACHED_QUERY && documents.set(query, document),
    },
    errorCache: { get: () => undefined, set: () => {} },
  };
}

/** Ours adds warnings, and keeps an answer's fields in the order asked. Yoga's puts them in the order resolved. */
function useOwnExecution(): ServerPlugin {
  return {
    onExecute: ({ setExecuteFn }) => setExecuteFn(executeOperation),
    onSubscribe: ({ setSubscribeFn }) => setSubscribeFn(subscribeToOperation),
  };
}

/** Without this, Yoga reports broken JSON in a URL's `variables` as a fault of the server. */
function useReadableParameters(): ServerPlugin {
  return {
    onRequestParse({ requestParser, setRequestParser }) {
      if (!requestParser) return;
      setRequestParser(async (request) => {
        try {
          return await requestParser(request);
        } catch (error) {
          if (!(error instanceof SyntaxError)) throw error;
          throw createGraphQLError("`variables` and `extensions` must be JSON.", {
            extensions: { http: { status: 400 } },
          });
        }
      });
    },
  };
}

function useLimits(settings: Settings, admission: Admission): ServerPlugin {
  return {
    onParse({ setParseFn }) {
      setParseFn((source) => parseQuery(source, settings));
    },
    onExecute({ args }) {
      admitOperation(args.contextValue.exchange, { ...args, variables: args.variableValues });
    },
    onSubscribe({ args }) {
      admitOperation(args.contextValue.exchange, { ...args, variables: args.variableValues });
      admission.admit(args.contextValue.exchange, "subscription");
    },
  };
}

function usePresentation(): ServerPlugin {
  const traces = new WeakMap<Exchange, Context["trace"]>();
  return {
    onExecute({ args: { contextValue } }) {
      const { params, request, exchange, trace } = contextValue;
      const header = request.headers.get(EXPLAIN_HEADER);
      if (params.extensions?.explain === true || header === "true") traces.set(exchange, trace);
    },
    onResultProcess({ result, setResult, serverContext: { exchange } }) {
      if (isAsyncIterable(result)) setResult(mapAsyncIterator(result, (event) => presentResult(event, exchange)));
      else if (!Array.isArray(result)) setResult(presentResult(result, exchange, traces.get(exchange)));
    },
  };
}
