import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { at, ordinaryDays, repeat, statement } from "../../detect/days.ts";
import { downloadCsv, open, panel, settled, textsIn, total } from "../page.ts";
import { serveRecords } from "../serve-records.ts";

const MALLORY = "mallory@example.com";
const STOLEN = 30;

/** One connection that reads a card a minute, from 02:00 on the third day. It is longer than a page of the list. */
const theft = repeat(STOLEN, (index) => ({
  ...statement(MALLORY, 2, {
    hour: 2 + index / 60,
    text: `SELECT number FROM shop.cards WHERE id = ${index}`,
    dataset: "shop.cards",
    label: "CCN",
    host: "203.0.113.9",
    application: "DBeaver",
    session: "night",
  }),
  identity: { endUserEmail: MALLORY, repoUser: "support_ro" },
  policyViolations: [{ policyName: "cards", severity: "high" }],
}));

const RECORDS = [
  ...ordinaryDays("ada@example.com", 4),
  ...ordinaryDays(MALLORY, 4),
  ...repeat(40, (index) => statement("nightly_export", 2, { hour: 2 + index / 30 })),
  statement(MALLORY, 2, { hour: 3, session: "other" }),
  ...theft,
];

/** Drags from the tallest bar of the time chart to the one after it. */
async function dragAcrossSpike(page: Page) {
  await settled(page);
  const boxes = await page
    .locator(".column rect[data-category]")
    .evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().toJSON()));
  const peak = boxes.findIndex(({ height }) => height === Math.max(...boxes.map((box) => box.height)));
  const [first, second] = boxes.slice(peak);
  await page.mouse.move(first.left + 1, first.bottom - 2);
  await page.mouse.down();
  await page.mouse.move(second.right - 1, first.bottom - 2, { steps: 3 });
  await page.mouse.up();
}

export function investigationSuite() {
  let served: Awaited<ReturnType<typeof serveRecords>>;
  beforeAll(async () => {
    served = await serveRecords(RECORDS);
  });
  afterAll(() => served?.close());

  test("goes from a spike to one connection, and hands it on as a file and a link", async () => {
    const page = await open(served.url, {
      timezoneId: "Asia/Tokyo",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await dragAcrossSpike(page);
    expect(Object.fromEntries(new URL(page.url()).searchParams)).toEqual({ from: at(2, 2), to: at(2, 4) });
    expect(await textsIn(page, "Top identities", ".name")).toEqual(["nightly_export", MALLORY]);

    await page.getByRole("button", { name: "Options for nightly_export" }).click();
    await page.getByRole("link", { name: "Leave out" }).click();
    expect(await textsIn(page, "Top identities", ".name")).toEqual([MALLORY]);

    await page.getByRole("button", { name: `Options for ${MALLORY}` }).click();
    await page.getByRole("link", { name: "Open identity page" }).click();
    expect(await total(page)).toBe(STOLEN + 1);
    expect(await page.locator(".subject").textContent()).toContain("support_ro");

    await page.getByRole("searchbox").fill("CARDS where id = 2");
    await page.keyboard.press("Enter");
    expect(await total(page)).toBe(11);

    await page.locator("[data-activity]").first().click();
    await page.getByRole("link", { name: "Read from the start" }).click();
    expect(await total(page)).toBe(STOLEN);
    expect((await textsIn(page, "Activities", "td.time"))[0]).toBe("Mar 4, 2026, 11:00:00");
    await page.getByRole("link", { name: "UTC", exact: true }).click();
    expect((await textsIn(page, "Activities", "td.time"))[0]).toBe("Mar 4, 2026, 02:00:00");

    await page.locator("[data-activity]").first().click();
    const drawer = page.getByRole("dialog");
    for (const { request } of theft) {
      await drawer.getByText(request.statement, { exact: true }).waitFor();
      if (request !== theft.at(-1)?.request) await drawer.getByRole("button", { name: "Next" }).click();
    }
    expect(await drawer.getByRole("button", { name: "Next" }).isDisabled()).toBe(true);
    await drawer.getByRole("button", { name: "Close" }).click();
    await drawer.waitFor({ state: "detached" });

    const { fileName, rows } = await downloadCsv(page, "Activities");
    expect(fileName).toBe("activities_night_20260304T0200Z_20260304T022901Z.csv");
    expect(rows.map((row) => row.activityId)).toEqual(theft.map(({ activityId }) => activityId));
    expect(rows[0]).toMatchObject({
      time: at(2, 2),
      "identity.name": MALLORY,
      "account.name": "support_ro",
      "client.host": "203.0.113.9",
      "client.application": "DBeaver",
      "client.session": "night",
      "accessed.datasets": "shop.cards",
      "accessed.labels": "CCN",
      policies: "cards",
    });

    await page.getByRole("button", { name: "Share" }).click();
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    const link = String(await page.evaluate("navigator.clipboard.readText()"));
    expect(new URL(link).searchParams.get("from")).toBe(at(2, 2));
    const auditor = await open(link, { timezoneId: "America/Chicago" });
    expect(await total(auditor)).toBe(STOLEN);
    expect(await textsIn(auditor, "Activities", "td.time")).toEqual(await textsIn(page, "Activities", "td.time"));
  });

  test("has a page for a repo and for a dataset, and says when there is no such subject", async () => {
    const page = await open(`${served.url}?page=repo&name=shop`);
    expect(await total(page)).toBe(RECORDS.length);
    await page.getByRole("button", { name: "Options for shop.cards" }).click();
    await page.getByRole("link", { name: "Open dataset page" }).click();
    expect(await total(page)).toBe(STOLEN);
    expect(await page.locator(".subject").textContent()).toContain("CCN");
    await panel(page, "Sessions").getByRole("link", { name: "DBeaver from 203.0.113.9" }).click();
    await page.getByRole("heading", { name: "night" }).waitFor();

    await page.goto(`${served.url}?page=identity&name=nobody`);
    await page.getByText("No activity has this identity.").waitFor();
  });
}
