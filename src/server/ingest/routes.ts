import type { Store } from "../../store/store.ts";
import { checkDatabase } from "../health.ts";
import { type Exchange, type Route, sendJson } from "../http/exchange.ts";
import { badRequest, type Refusal } from "../http/refusal.ts";
import type { Receiver } from "./receiver.ts";

export function ingestRoute(receiver: Receiver): Route {
  return {
    name: "ingest",
    methods: ["POST"],
    scope: "ingest",
    handle: async (exchange) => sendJson(exchange.response, 200, await receiver.receive(exchange)),
  };
}

const NO_DATA = badRequest(400, "The body is empty.");
const NOT_EVENTS = badRequest(400, "The body is not JSON. Send lines of text to /services/collector/raw.");

/** Splunk's HTTP event collector. The reader knows its envelopes, so the event and raw paths are one route. */
export function collectorRoute(receiver: Receiver): Route {
  return {
    name: "collector",
    methods: ["POST"],
    scope: "ingest",
    async handle(exchange) {
      let start = "";
      const { imported, duplicates } = await receiver.receive(exchange, ([first]) => {
        if (!first) throw NO_DATA;
        start = first.toString("latin1", 0, 100).trimStart();
      });
      // A broken event is a success, kept among the rejects. Plain text with no activity in it is no event at all.
      const isPlainText = /^[!-~]/.test(start) && !/^[{[]/.test(start);
      if (isPlainText && imported + duplicates === 0 && !exchange.url.pathname.includes("/raw")) throw NOT_EVENTS;
      sendJson(exchange.response, 200, { text: "Success", code: 0 });
    },
    refuse: refuseAsCollector,
  };
}

/** Docker's splunk logging driver sends OPTIONS without a token, and starts no container unless that gives 200. */
export const collectorProbeRoute: Route = {
  name: "collector-health",
  methods: ["OPTIONS"],
  async handle({ response }) {
    response.writeHead(200, { allow: "POST, OPTIONS" }).end();
  },
  refuse: refuseAsCollector,
};

export function collectorHealthRoute(store: Store): Route {
  return {
    name: "collector-health",
    methods: ["GET", "HEAD"],
    async handle({ response }) {
      await checkDatabase(store);
      sendJson(response, 200, { text: "HEC is healthy", code: 17 });
    },
    refuse: refuseAsCollector,
  };
}

function refuseAsCollector({ request, response }: Exchange, refusal: Refusal): void {
  const reply = (status: number, code: number, text: string): void =>
    sendJson(response, status, { text, code, reason: refusal.message });
  if (refusal === NO_DATA) reply(400, 5, "No data");
  else if (refusal.status === 401 && !request.headers.authorization) reply(401, 2, "Token is required");
  else if (refusal.status === 401 || refusal.status === 403) reply(403, 4, "Invalid token");
  else if (refusal.status === 429 || refusal.status === 503) reply(503, 9, "Server is busy");
  else if (refusal.status >= 500) reply(500, 8, "Internal server error");
  else reply(refusal.status === 415 ? 400 : refusal.status, 6, "Invalid data format");
}
