import { limitExceeded } from "../settings.ts";
import type { Exchange } from "./exchange.ts";
import { Refusal } from "./refusal.ts";

type BodyLimit = "maxRequestBytes" | "maxIngestBytes";

export function bodyTooLarge({ settings }: Exchange, limit: BodyLimit): Refusal {
  return new Refusal(413, limitExceeded("The body has too many bytes", limit, settings));
}

/** `onBytes` is called with the size of each chunk before it is kept, and may throw. */
export async function readBody(
  exchange: Exchange,
  limit: BodyLimit,
  onBytes?: (count: number) => void,
): Promise<Buffer[]> {
  const { request, settings } = exchange;
  if (Number(request.headers["content-length"]) > settings[limit]) throw bodyTooLarge(exchange, limit);
  const chunks: Buffer[] = [];
  let size = 0;
  // Destroying the request would close the socket before the refusal is sent.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > settings[limit]) throw bodyTooLarge(exchange, limit);
    onBytes?.(chunk.length);
    chunks.push(chunk);
  }
  return chunks;
}

export async function readText(exchange: Exchange): Promise<string> {
  return new TextDecoder().decode(Buffer.concat(await readBody(exchange, "maxRequestBytes")));
}
