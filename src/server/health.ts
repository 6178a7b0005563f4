import type { Store } from "../store/store.ts";
import { type Route, sendJson } from "./http/exchange.ts";

/** The process is alive. It does not ask the database: restarting us would not bring that back. */
export const healthRoute: Route = {
  name: "healthz",
  methods: ["GET", "HEAD"],
  handle: ({ response }) => sendJson(response, 200, { status: "ok" }),
};

export function readinessRoute(store: Store): Route {
  return {
    name: "readyz",
    methods: ["GET", "HEAD"],
    async handle({ response }) {
      await checkDatabase(store);
      sendJson(response, 200, { status: "ready" });
    },
  };
}

/** On the pool for writes, so that heavy reading does not make the server look down. */
export async function checkDatabase(store: Store): Promise<void> {
  await store.pool.query("SELECT 1");
}
