import { once } from "node:events";
import { limitExceeded } from "../settings.ts";
import type { Exchange } from "./exchange.ts";
import { Refusal } from "./refusal.ts";

/** Writes part of a long response at the client's pace. Throws when the exchange is aborted or the client stalls. */
export async function writeChunk(
  { response, controller, settings }: Exchange,
  chunk: string | Uint8Array,
): Promise<void> {
  const { signal } = controller;
  signal.throwIfAborted();
  if (response.write(chunk)) return;
  const timer = setTimeout(() => {
    const stalled = limitExceeded("The client read nothing for too many milliseconds", "slowClientTimeout", settings);
    controller.abort(new Refusal(408, stalled));
  }, settings.slowClientTimeout);
  try {
    await once(response, "drain", { signal });
  } finally {
    clearTimeout(timer);
  }
}
