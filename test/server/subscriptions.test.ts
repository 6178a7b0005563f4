import { expect, test } from "vitest";
import { createToken, revokeToken } from "../../src/store/access/tokens.ts";
import { activities, activity, bearer, lines, PATIENCE, serveNew } from "./serve.ts";

const added = (...ids: string[]) => ids.map((activityId) => ({ data: { activityAdded: { activityId } } }));

test("gives what is stored from then on, within the token's filter, until the token is revoked", async () => {
  const { subscribe, database, store, log } = await serveNew([activity(1)]);
  const token = await createToken(store, { name: "team", scopes: ["read"], filter: { repo: { eq: "crm" } } });
  const { events, lastError } = await subscribe("activityId", bearer(token));
  await database.load(activities(6));
  await expect.poll(events, PATIENCE).toEqual(added("a3", "a5"));
  expect(log).toMatchObject([{ token: "team", fields: ["activityAdded"] }]);

  await revokeToken(store, "team");
  expect(await lastError()).toEqual({ message: "The token was revoked.", extensions: { code: "UNAUTHENTICATED" } });
});

test("one opened without a token ends when the first token is created", async () => {
  const { subscribe, store } = await serveNew();
  const { lastError } = await subscribe();
  await createToken(store, { name: "first", scopes: ["read"] });
  expect((await lastError()).extensions.code).toBe("UNAUTHENTICATED");
});

test("errors in events keep their code", async () => {
  const { subscribe, database, store } = await serveNew();
  const { events } = await subscribe("raw", bearer(await createToken(store, { name: "counts", scopes: ["read"] })));
  await database.load([activity(1)]);
  await expect
    .poll(events, PATIENCE)
    .toMatchObject([{ data: { activityAdded: { raw: null } }, errors: [{ extensions: { code: "FORBIDDEN" } }] }]);
});

test("a subscriber that stops reading is cut off with an error, and holds up no import", async () => {
  const { subscribe, post, inFlight } = await serveNew([], { slowClientTimeout: 200 });
  const { events, lastError } = await subscribe("raw");
  const large = activities(60).map((record) => ({ ...record, filler: "x".repeat(500_000) }));
  expect((await (await post("/ingest", lines(large))).json()).imported).toBe(60);
  await inFlight("subscription", 0);
  expect((await lastError()).message).toContain("--slow-client-timeout");
  expect(events().length).toBeLessThan(60);
});

test("a subscriber that falls too far behind is cut off with an error", async () => {
  const { subscribe, database } = await serveNew([], { maxSubscriptionBacklog: 3 });
  const { events, lastError } = await subscribe();
  await database.load(activities(3));
  await expect.poll(events, PATIENCE).toEqual(added("a0", "a1", "a2"));
  await database.load(activities(4, 3));
  expect(await lastError()).toMatchObject({
    message: expect.stringContaining("backlog is 3"),
    extensions: { code: "LIMIT_EXCEEDED" },
  });
});
