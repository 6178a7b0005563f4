import { bigint } from "drizzle-orm/pg-core";
import { plainText, schema } from "./schema.ts";

/** How far the findings have been posted to each URL. */
export const webhooks = schema.table("webhooks", {
  /** The URL's SHA-256, because a URL such as Slack's is itself a secret. */
  urlDigest: plainText().primaryKey(),
  /** Every finding up to this `raising` has been delivered, or was not due. */
  lastRaising: bigint({ mode: "number" }).notNull(),
});
