import type { PostgresLogOptions } from "../ingest/pgaudit/reader.ts";
import type { Store } from "../store/store.ts";
import { MergingWriter } from "../store/writing/merging-writer.ts";
import { csvRoute } from "./csv/route.ts";
import { dashboardRoute } from "./dashboard.ts";
import { graphiqlRoute } from "./graphiql/route.ts";
import { graphqlRoute } from "./graphql/route.ts";
import { healthRoute, readinessRoute } from "./health.ts";
import type { Dispatcher } from "./http/dispatch.ts";
import type { Route } from "./http/exchange.ts";
import { Receiver } from "./ingest/receiver.ts";
import { collectorHealthRoute, collectorProbeRoute, collectorRoute, ingestRoute } from "./ingest/routes.ts";
import { serverLogs } from "./ingest/server-logs.ts";
import type { Admission } from "./limits/admission.ts";
import type { Metrics } from "./metrics.ts";
import type { Settings } from "./settings.ts";

export function createRouter(
  store: Store,
  settings: Settings,
  admission: Admission,
  metrics: Metrics,
  postgresLog?: PostgresLogOptions,
): Dispatcher["findRoute"] {
  // Live records come slowly enough for small caches.
  const writer = new MergingWriter(store, { cacheScale: 0.1 });
  const receiver = new Receiver(writer, store.readTurns, metrics, serverLogs(postgresLog));
  const graphql = graphqlRoute(store, settings, admission);
  const graphiql = graphiqlRoute();
  const collector = collectorRoute(receiver);
  const routes: [RegExp, Route][] = [
    [/^\/graphql\/?$/, graphql],
    [/^\/csv\/?$/, csvRoute(store)],
    [/^\/ingest\/?$/, ingestRoute(receiver)],
    [/^\/services\/collector(\/event|\/raw)?(\/1\.0)?\/?$/, collector],
    [/^\/services\/collector\/health(\/1\.0)?\/?$/, collectorHealthRoute(store)],
    [/^\/healthz$/, healthRoute],
    [/^\/readyz$/, readinessRoute(store)],
    [/^\/metrics$/, metrics.route],
  ];
  return ({ method, headers }, { pathname }) => {
    const route = routes.find(([path]) => path.test(pathname))?.[1] ?? dashboardRoute;
    if (route === collector && method === "OPTIONS" && !headers.origin) return collectorProbeRoute;
    return route === graphql && method === "GET" && headers.accept?.includes("text/html") ? graphiql : route;
  };
}
