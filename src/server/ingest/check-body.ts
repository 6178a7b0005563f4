import { Readable } from "node:stream";
import { decode } from "../../ingest/decode/decode.ts";
import type { Exchange } from "../http/exchange.ts";
import { badRequest } from "../http/refusal.ts";

/** Refuses at once what would otherwise be accepted as one unreadable reject. Compression is recognised by content. */
export function checkEncoding({ request: { headers } }: Exchange): void {
  const encoding = headers["content-encoding"]?.toLowerCase() || "identity";
  if (!["identity", "gzip", "x-gzip", "zstd"].includes(encoding)) {
    throw badRequest(415, `Content-Encoding is ${JSON.stringify(encoding)}, but must be gzip, zstd or left out.`);
  }
  if (headers["content-type"]?.includes("msgpack")) {
    throw badRequest(415, "The body is MessagePack, but must be JSON. In Fluent Bit, set Format to json_lines.");
  }
}

/** Unpacks a body once only to measure it, so that none of it is stored if it is too large. */
export async function checkUnpackedSize(body: Buffer[], maxBytes: number): Promise<void> {
  for await (const _ of decode(Readable.from(body), { maxBytes, onFault: () => {} }));
}
