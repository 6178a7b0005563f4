import { afterAll, beforeAll, expect, test } from "vitest";
import { createToken } from "../../../src/store/access/tokens.ts";
import { ordinaryDays, statement } from "../../detect/days.ts";
import { enterToken, open, panel, settled, textsIn, total } from "../page.ts";
import { serveRecords } from "../serve-records.ts";

const ADA = "ada@example.com";
const BOB = "bob@example.com";

const RECORDS = [
  ...ordinaryDays(ADA, 14),
  ...ordinaryDays(BOB, 14),
  statement(ADA, 13, { rows: 5_000_000 }),
  statement(BOB, 12, { type: "GRANT" }),
];

export function findingsSuite() {
  let served: Awaited<ReturnType<typeof serveRecords>>;
  const tokens: Record<string, string> = {};

  beforeAll(async () => {
    served = await serveRecords(RECORDS, async (store) => {
      tokens.reviewer = await createToken(store, { name: "reviewer", scopes: ["read", "statements", "review"] });
      tokens.reader = await createToken(store, { name: "reader", scopes: ["read"] });
      tokens.filtered = await createToken(store, {
        name: "filtered",
        scopes: ["read"],
        filter: { identity: { eq: ADA } },
      });
    });
  });
  afterAll(() => served?.close());

  async function openAs(name: string, address = "", options = {}) {
    const page = await open(served.url + address, options);
    await enterToken(page, tokens[name]);
    await settled(page);
    return page;
  }

  test("leads from the overview to a finding, its evidence and its review", async () => {
    const page = await openAs("reviewer");
    expect(await textsIn(page, "Findings", ".who")).toEqual([ADA, BOB]);
    await panel(page, "Findings").getByRole("link", { name: ADA }).click();
    const bars = await textsIn(page, "Finding", ".signal >> nth=0 >> svg g > title");
    expect(bars).toHaveLength(14);
    expect(bars.slice(-2)).toEqual(["Mar 14, 2026: 400", "Mar 15, 2026: 5,000,400"]);
    expect(await page.locator(".usual-key").first().textContent()).toBe("usual: 400");

    await page.getByRole("link", { name: "See the evidence" }).first().click();
    expect(await total(page, "Rows")).toBe(5_000_400);
    expect((await textsIn(page, "Activities", "td.rows"))[0]).toBe("5,000,000");
    await page.reload();
    expect(await total(page, "Rows")).toBe(5_000_400);

    await page.getByRole("link", { name: "Review it" }).click();
    await page.getByLabel("Note").fill("<b>Not hers</b>");
    await page.getByRole("button", { name: "Confirm" }).click();
    await page.getByText("<b>Not hers</b>").waitFor();
    await page.getByRole("link", { name: "1 more outside this time range" }).click();
    expect(await textsIn(page, "Findings", ".who")).toEqual([BOB]);

    await page.getByRole("link", { name: "Next finding" }).click();
    await page.getByRole("button", { name: "Mute…" }).click();
    await page.getByRole("button", { name: "Mute for 30 days" }).click();
    await page.getByText("Nothing to review").waitFor();
    const { findings } = await served.query(
      "{ findings(severity: [MEDIUM, HIGH]) { nodes { reviews { by status note muteUntil } } } }",
    );
    const [confirmed, muted] = findings.nodes.flatMap(({ reviews }) => reviews);
    expect(confirmed).toEqual({ by: "reviewer", status: "CONFIRMED", note: "<b>Not hers</b>", muteUntil: null });
    expect(muted.status).toBe("EXPECTED");
    expect((Date.parse(muted.muteUntil) - Date.now()) / 86_400_000).toBeCloseTo(30, 1);
  });

  test("lists a subject's findings on its page, and offers no review without the scope", async () => {
    const page = await openAs("reader", `?page=identity&name=${ADA}`, { viewport: { width: 375, height: 700 } });
    expect(await textsIn(page, "Findings", ".who")).toEqual([ADA]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    await panel(page, "Findings").getByRole("link", { name: ADA }).click();
    await page.getByText("To review them it needs the review scope").waitFor();
    await settled(page);
    expect(await page.getByRole("button", { name: "Confirm" }).count()).toBe(0);
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  });

  test("does without them, and says why, for a token with a filter", async () => {
    const page = await openAs("filtered");
    expect(await total(page, "Identities")).toBe(1);
    expect(await panel(page, "Findings").count()).toBe(0);
    await page.getByRole("link", { name: "Findings" }).click();
    await page.getByRole("heading", { name: "Findings are not shown to this token" }).waitFor();
    expect(await page.getByRole("alert").count()).toBe(0);
  });
}
