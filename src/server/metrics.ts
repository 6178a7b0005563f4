import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Store } from "../store/store.ts";
import type { Counts } from "../store/writing/writer.ts";
import type { Route } from "./http/exchange.ts";
import { type Admission, KINDS_OF_WORK } from "./limits/admission.ts";

export interface Metrics {
  countRequest(route: string, status: number, ms: number): void;
  countRecords(counts: Counts): void;
  route: Route;
}

/** Its collectors cannot be stopped, so every server of a process shares one. */
let processRegistry: Registry | undefined;

function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  return processRegistry;
}

/** They are public, so no label holds the name of a token or anything from the logs. */
export function createMetrics(store: Store, admission: Admission): Metrics {
  const registry = Registry.merge([processMetrics()]);
  const registers = [registry];
  const requests = new Counter({
    name: "auditgraph_requests_total",
    help: "HTTP requests answered.",
    labelNames: ["route", "status"],
    registers,
  });
  const durations = new Histogram({
    name: "auditgraph_request_duration_seconds",
    help: "Time from a request's headers to the end of its response.",
    labelNames: ["route"],
    registers,
  });
  const records = new Counter({
    name: "auditgraph_ingested_records_total",
    help: "Records received over HTTP, by what became of them.",
    labelNames: ["outcome"],
    registers,
  });
  new Gauge({
    name: "auditgraph_in_flight",
    help: "Queries, bodies of logs and subscriptions in progress.",
    labelNames: ["kind"],
    registers,
    collect() {
      for (const kind of KINDS_OF_WORK) this.set({ kind }, admission.count(kind));
    },
  });
  new Gauge({
    name: "auditgraph_statements_waiting",
    help: "SQL statements that wait for a database connection.",
    labelNames: ["pool"],
    registers,
    collect() {
      this.set({ pool: "read" }, store.readPool.waitingCount + (store.readTurns?.waitingCount ?? 0));
      this.set({ pool: "write" }, store.pool.waitingCount);
    },
  });

  return {
    countRequest(route, status, ms) {
      requests.inc({ route, status });
      durations.observe({ route }, ms / 1000);
    },
    countRecords(counts) {
      for (const [outcome, count] of Object.entries(counts)) records.inc({ outcome }, count);
    },
    route: {
      name: "metrics",
      methods: ["GET"],
      async handle({ response }) {
        response.setHeader("content-type", registry.contentType);
        response.end(await registry.metrics());
      },
    },
  };
}
