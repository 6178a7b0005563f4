import { createHmac } from "node:crypto";
import { unescape as decodeLeniently } from "node:querystring";
import type { Message } from "./message.ts";

const TIMEOUT_MS = 10_000;
const ENCODED_SECRET_PREFIX = "whsec_";

export interface Webhook {
  url: string;
  secret: string | undefined;
}

/** As the Standard Webhooks specification has it, so that its libraries can verify a post. */
function signatureOf(content: string, secret: string): string {
  const isEncoded = secret.startsWith(ENCODED_SECRET_PREFIX);
  const key = isEncoded ? Buffer.from(secret.slice(ENCODED_SECRET_PREFIX.length), "base64") : secret;
  return `v1,${createHmac("sha256", key).update(content).digest("base64")}`;
}

/** Fails unless the receiver answers with a 2xx status. No error names the URL, which can hold a secret. */
export async function post({ url, secret }: Webhook, { id, body }: Message, signal: AbortSignal): Promise<void> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const headers = new Headers({ "content-type": "application/json", "webhook-id": id, "webhook-timestamp": timestamp });
  if (secret) headers.set("webhook-signature", signatureOf(`${id}.${timestamp}.${body}`, secret));

  // fetch refuses a URL with a user name or password in it.
  const target = new URL(url);
  if (target.username || target.password) {
    const credentials = decodeLeniently(`${target.username}:${target.password}`);
    headers.set("authorization", `Basic ${Buffer.from(credentials).toString("base64")}`);
    Object.assign(target, { username: "", password: "" });
  }

  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const request = { method: "POST", headers, body, signal: AbortSignal.any([signal, timeout]) };
  // Following a redirect would turn the post into a GET, whose success would count as a delivery.
  const response = await fetch(target, { ...request, redirect: "manual" }).catch((error: Error) => {
    throw timeout.aborted ? new Error(`The receiver gave no answer in ${TIMEOUT_MS} ms.`) : (error.cause ?? error);
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The receiver answered with status ${response.status}.`);
}
