import { expect, it } from "vitest";
import { createToken } from "../../src/store/access/tokens.ts";
import { failedLogin, repeat } from "../detect/days.ts";
import { bearer, lines, PATIENCE, serveNew } from "./serve.ts";

it("judges what is ingested, and takes a review only by POST, from its own origin and with the scope", async () => {
  const origin = "https://partner.example.test";
  const { ask, post, send, store } = await serveNew([], { corsOrigins: [origin] });
  await post("/ingest", lines(repeat(20, () => failedLogin("root", 0, "203.0.113.9"))));
  const findings = async (headers = {}) =>
    (await ask("{ findings { nodes { id reviews { by } } } }", headers)).data.findings.nodes;
  await expect.poll(findings, PATIENCE).toHaveLength(1);
  const query = `mutation { reviewFinding(id: "${(await findings())[0].id}", status: EXPECTED) { status } }`;

  expect((await send("GET", `/graphql?${new URLSearchParams({ query })}`)).status).toBe(405);
  expect((await send("GET", `/csv?${new URLSearchParams({ query })}`)).status).toBe(400);
  expect((await ask(query, { origin })).code).toBe("FORBIDDEN");
  expect((await ask(query, { origin: "https://other.example.test" })).code).toBe("FORBIDDEN");

  const reader = bearer(await createToken(store, { name: "reader", scopes: ["read", "statements"] }));
  const reviewer = bearer(await createToken(store, { name: "auditor", scopes: ["read", "review"] }));
  expect((await ask(query, reader)).code).toBe("FORBIDDEN");
  expect((await ask(query, reviewer)).data).toEqual({ reviewFinding: { status: "EXPECTED" } });
  expect(await findings(reader)).toMatchObject([{ reviews: [{ by: "auditor" }] }]);
});
