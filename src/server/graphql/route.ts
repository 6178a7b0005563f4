import type { Store } from "../../store/store.ts";
import type { Exchange, Route } from "../http/exchange.ts";
import { readText } from "../http/read-body.ts";
import { toRefusal } from "../http/to-refusal.ts";
import { writeChunk } from "../http/write-chunk.ts";
import type { Admission } from "../limits/admission.ts";
import type { Settings } from "../settings.ts";
import { createGraphQLHandler } from "./yoga.ts";

export function graphqlRoute(store: Store, settings: Settings, admission: Admission): Route {
  const yoga = createGraphQLHandler(store, settings, admission);
  return {
    name: "graphql",
    methods: ["GET", "POST"],
    scope: "read",
    async handle(exchange) {
      const { request, response, url, controller } = exchange;
      const body = request.method === "POST" ? await readText(exchange) : undefined;
      const init = { method: request.method, headers: request.headers as Record<string, string>, body };
      const reply = await yoga.fetch(`http://localhost/graphql${url.search}`, init, { exchange });
      const isStream = reply.headers.get("content-type") === "text/event-stream";
      if (!isStream) controller.signal.throwIfAborted();

      response.statusCode = reply.status;
      for (const [name, value] of reply.headers) response.setHeader(name, value);
      if (isStream && reply.body) await sendEvents(exchange, reply.body);
      else response.end(Buffer.from(await reply.arrayBuffer()));
    },
  };
}

/** Relays Server-Sent Events, and ends them with an error event if the exchange is aborted. */
async function sendEvents(exchange: Exchange, events: ReadableStream<Uint8Array>): Promise<void> {
  const { response, controller, logger, token, notes } = exchange;
  // The usual log line is written when the request ends, which for a stream can be days later.
  logger.info({ token: token?.name, ...notes }, "stream opened");
  // Without this header, nginx buffers the events.
  response.setHeader("x-accel-buffering", "no");
  const reader = events.getReader();
  const stop = (): void => void reader.cancel().catch(() => {});
  controller.signal.addEventListener("abort", stop);
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) await writeChunk(exchange, next.value);
    controller.signal.throwIfAborted();
    response.end();
  } catch (error) {
    stop();
    const refusal = JSON.stringify(toRefusal(error, exchange));
    response.end(`event: next\ndata: ${refusal}\n\nevent: complete\ndata:\n\n`);
  }
}
