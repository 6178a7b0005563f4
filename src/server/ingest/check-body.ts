import { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Exchange } from "../http/exchange.ts";
import { bodyTooLarge } from "../http/read-body.ts";
import { badRequest } from "../http/refusal.ts";

/** Refuses at once what would otherwise be accepted as one unreadable reject. Gzip is recognised by content. */
export function checkEncoding({ request: { headers } }: Exchange): void {
  const encoding = headers["content-encoding"]?.toLowerCase() || "identity";
  if (!["identity", "gzip", "x-gzip"].includes(encoding)) {
    throw badRequest(415, `Content-Encoding is ${JSON.stringify(encoding)}, but must be gzip or left out.`);
  }
  if (headers["content-type"]?.includes("msgpack")) {
    throw badRequest(415, "The body is MessagePack, but must be JSON. In Fluent Bit, set Format to json_lines.");
  }
}

/** Unpacks a gzipped body once only to measure it, so that none of it is stored if it is too large. */
export async function checkUnpackedSize(exchange: Exchange, body: Buffer[]): Promise<void> {
  if (body[0]?.[0] !== 0x1f) return;
  let size = 0;
  try {
    for await (const chunk of Readable.from(body).pipe(createGunzip({ chunkSize: 2 ** 16 }))) {
      size += chunk.length;
      if (size > exchange.settings.maxIngestBytes) break;
    }
  } catch {
    // The reader keeps what is intact in a broken gzip, and rejects the rest.
  }
  if (size > exchange.settings.maxIngestBytes) throw bodyTooLarge(exchange, "maxIngestBytes");
}
