import { expect, test } from "vitest";
import { serveNew } from "./serve.ts";

const entry = (table: string) =>
  `2026-03-01 10:00:00.000 UTC ann shop [71]: LOG:  AUDIT: SESSION,4,1,READ,SELECT,TABLE,${table},select,<none>,5\n`;

test("/ingest counts a statement once although it comes in two requests, under the repo in the URL", async () => {
  const { post, database } = await serveNew();
  const path = `/ingest?${new URLSearchParams({ repo: "orders", logLinePrefix: "%m %u %d [%p]: " })}`;
  expect(await (await post(path, entry("a"))).json()).toMatchObject({ imported: 1 });
  expect(await (await post(path, entry("b"))).json()).toMatchObject({ imported: 0, duplicates: 1 });
  expect(
    await database.query("{ stats { count records { sum } } breakdown(by: [REPO, DATASET]) { key { repo dataset } } }"),
  ).toEqual({
    stats: { count: 1, records: { sum: 5 } },
    breakdown: ["a", "b"].map((dataset) => ({ key: { repo: "orders", dataset } })),
  });
  expect((await post("/ingest?logTimezone=Nowhere", entry("c"))).status).toBe(400);
});
