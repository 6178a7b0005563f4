import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { createJudgeReader } from "../../detect/ask.ts";
import { dayOf } from "../../model/findings.ts";
import { readRaisedFindings } from "../../query/findings/raised-findings.ts";
import type { StoredFinding } from "../../query/findings/stored-finding.ts";
import { advanceWebhook, readWebhookPosition } from "../../store/findings/webhook-position.ts";
import type { Store } from "../../store/store.ts";
import { loggable } from "../logger.ts";
import { messageOf } from "./message.ts";
import { post, type Webhook } from "./post.ts";

const POLL_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

/** A finding that is raised more days than this after its own day comes from an import of old logs. */
const MOST_DAYS_LATE = 2;

function isDue({ day, raisedAt, status }: StoredFinding): boolean {
  return status !== "EXPECTED" && dayOf(BigInt(raisedAt.getTime()) * 1_000_000n) - day <= MOST_DAYS_LATE;
}

async function postRaisedFindings(store: Store, webhook: Webhook, signal: AbortSignal): Promise<void> {
  let position = await readWebhookPosition(store, webhook.url);
  for (const finding of await readRaisedFindings(createJudgeReader(store, signal), position, ["MEDIUM", "HIGH"])) {
    const isAdvanced = await advanceWebhook(store, webhook.url, { from: position, to: finding.raising }, async () => {
      if (isDue(finding)) await post(webhook, messageOf(finding), signal);
    });
    if (!isAdvanced) return;
    position = finding.raising;
  }
}

/** Posts findings to a registered webhook, in order, until the signal aborts. A failed post is never given up. */
export async function postFindings(store: Store, webhook: Webhook, logger: Logger, signal: AbortSignal): Promise<void> {
  if (!webhook.secret) logger.warn("posts to the webhook are not signed, because AUDITGRAPH_WEBHOOK_SECRET is not set");
  let waitMs = POLL_MS;
  while (!signal.aborted) {
    try {
      await postRaisedFindings(store, webhook, signal);
      waitMs = POLL_MS;
    } catch (error) {
      if (signal.aborted) return;
      waitMs = Math.min(2 * waitMs, LONGEST_RETRY_MS);
      logger.error({ error: loggable(error), retryInMs: waitMs }, "could not post a finding to the webhook");
    }
    await sleep(waitMs, undefined, { signal }).catch(() => {});
  }
}
