import { text } from "node:stream/consumers";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { generateLogs } from "../../seeds/generate.ts";
import { createToken, revokeToken } from "../../src/store/access/tokens.ts";
import { buildDashboardIfStale, findChromium, NO_BROWSER, openPage } from "./browser.ts";
import { serveRecords } from "./serve-records.ts";

const executablePath = findChromium();
if (!executablePath) {
  if (process.env.CI === "true") throw new Error(NO_BROWSER);
  process.stderr.write(`The dashboard's browser tests are skipped. ${NO_BROWSER}\n`);
}

const HOSTILE = `<img src=x onerror=alert(1)></script>"'&=#`;
const HOSTILE_RECORD = JSON.stringify({
  activityId: "hostile",
  activityTime: "2023-07-06 03:52:42.858413348 +0000 UTC",
  activityTypes: ["query", "authorizationFailure"],
  identity: { endUser: HOSTILE, group: HOSTILE },
  repo: { name: HOSTILE },
  client: { host: HOSTILE, applicationName: HOSTILE },
  request: {
    statement: `SELECT ${HOSTILE}`,
    statementType: "SELECT",
    fieldsAccessed: [{ field: `${HOSTILE}.x`, label: HOSTILE, accessType: "read" }],
  },
  response: { executionTimeNanos: 5_000_000, records: 1, bytes: 2048, isError: true },
  policyViolations: [{ policyName: HOSTILE, severity: HOSTILE, reasons: [HOSTILE] }],
}).replace("{", '{"activityTimeNanos":1688615562858413348,');

const panel = (within: Page | Locator, name: string) => within.getByRole("region", { name, exact: true });
const numberIn = (words: string | null) => Number(words?.replace(/\D/g, ""));

const settledPanels = (page: Page) => page.locator(".panels:not(:has([aria-busy=true]))");
const settled = (page: Page) => settledPanels(page).waitFor();

/** Waits and reads in one step: a retry starts a moment after its click, and shows the last answer while it loads. */
async function total(page: Page, label = "Activities") {
  const tile = panel(settledPanels(page), "Totals").getByRole("listitem").filter({ hasText: label });
  return numberIn(await tile.locator("strong").textContent());
}

/** Clicks a number, and expects the page to narrow to exactly that many. */
async function expectToNarrow(page: Page, link: Locator, label = "Activities") {
  await settled(page);
  const described = await link.getAttribute("aria-label");
  const shown = described?.split(": ").at(-1) ?? (await link.locator(".value, .runs, strong").first().textContent());
  await link.click();
  expect(numberIn(shown)).toBeGreaterThan(0);
  expect(await total(page, label)).toBe(numberIn(shown));
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
}

async function downloadLines(page: Page, name: string) {
  await settled(page);
  const download = page.waitForEvent("download");
  await panel(page, name).getByRole("button", { name: "Download CSV" }).click();
  return (await text(await (await download).createReadStream())).trim().split("\n");
}

async function serveForOneTest(records: string[]) {
  const served = await serveRecords(records);
  onTestFinished(served.close);
  return served;
}

describe.skipIf(!executablePath)("the dashboard in Chromium", () => {
  let browser: Browser;
  let sample: Awaited<ReturnType<typeof serveRecords>>;

  beforeAll(async () => {
    buildDashboardIfStale();
    // The last week holds the night on which New York's clocks went back.
    sample = await serveRecords(generateLogs({ count: 4000, days: 14, end: new Date("2023-11-08T12:00:00Z") }));
    browser = await chromium.launch({ executablePath });
  });

  afterAll(async () => {
    await browser?.close();
    await sample?.close();
  });

  test("opens on the newest week of old logs, against the week before", async () => {
    const page = await openPage(browser, sample.url);
    const { week, before } = await sample.query(`{
      week: stats(filter: { from: "2023-11-01T12:00:00Z" }) { count }
      before: stats(filter: { to: "2023-11-01T12:00:00Z" }) { count }
    }`);
    expect(await total(page)).toBe(week.count);
    expect(numberIn(await page.locator(".change").first().getAttribute("title"))).toBe(before.count);
    expect(await page.locator(".state").allTextContents()).toEqual([]);
  });

  test.each([
    ["Totals", ".tiles a >> nth=0"],
    ["Activity over time", ".legend a:has-text('No category')"],
    ["Activity over time", "a:has(rect[data-category=dataRead]) >> nth=0"],
    ["Top identities", ".bars a >> nth=1"],
    ["Top repos", ".bars a >> nth=1"],
    ["Top datasets", ".bars a >> nth=1"],
    ["Top applications", ".bars a >> nth=1"],
    ["Sensitive labels by group", "td a[aria-label*='(none)'] >> nth=0"],
    ["Failed connections", ".bars a >> nth=0"],
    ["Slowest statements", ".bars a >> nth=0"],
    ["Hour by weekday", "td a >> nth=30"],
  ])("narrows to the number clicked in %s (%s)", async (name, selector) => {
    const page = await openPage(browser, sample.url, { timezoneId: "Asia/Kolkata" });
    await expectToNarrow(page, panel(page, name).locator(selector));
  });

  test("keeps to the number clicked when clicks on one list add up", async () => {
    const page = await openPage(browser, `${sample.url}?range=all`);
    await expectToNarrow(page, panel(page, "Violations").locator(".bars a").first(), "Violations");
    await expectToNarrow(page, panel(page, "Sensitive labels by group").locator("td a").first());
    await expectToNarrow(page, panel(page, "Top datasets").locator(".bars a").first());
  });

  test("narrows to a day of 25 hours", async () => {
    const range = "from=2023-09-01T00:00:00Z&to=2023-11-09T00:00:00Z";
    const page = await openPage(browser, `${sample.url}?${range}`, { timezoneId: "America/New_York" });
    await expectToNarrow(page, page.locator("a[href*='from=2023-11-05']:has(rect[data-category=dataRead])"));
    expect(Object.fromEntries(new URL(page.url()).searchParams)).toMatchObject({
      from: "2023-11-05T04:00:00.000Z",
      to: "2023-11-06T05:00:00.000Z",
    });
  });

  test("keeps its state in the URL, which means the same in another time zone", async () => {
    const page = await openPage(browser, sample.url, { timezoneId: "America/New_York" });
    const everything = await total(page);
    await panel(page, "Hour by weekday").locator("td a").nth(40).click();
    const narrowed = await total(page);
    const elsewhere = await openPage(browser, page.url(), { timezoneId: "Asia/Tokyo" });
    expect(await total(elsewhere)).toBe(narrowed);

    await page.getByRole("link", { name: /^Remove Hour/ }).click();
    await page.getByRole("link", { name: /^Remove Weekday/ }).click();
    expect(await total(page)).toBe(everything);
    await page.evaluate("new Promise((done) => { onpopstate = () => done(); history.go(-2); })");
    expect(await total(page)).toBe(narrowed);
  });

  test("takes a typed range and a typed filter", async () => {
    const page = await openPage(browser, sample.url, { timezoneId: "Europe/Paris" });
    await page.getByTitle("Choose a time range").click();
    await page.getByLabel("From").fill("2023-10-30T09:00");
    await page.getByLabel("Until").fill("2023-10-29T09:00");
    await page.getByText("The end must come after the start.").waitFor();
    await page.getByLabel("Until").fill("2023-11-02T09:00");
    await page.getByRole("button", { name: "Apply" }).click();
    await page.getByRole("button", { name: "Add filter" }).click();
    await page.getByLabel("Field").selectOption("Statement type");
    await page.getByLabel("Value").fill("upd");
    await page.locator("datalist option[value=UPDATE]").waitFor({ state: "attached" });
    await page.getByLabel("Value").fill("update");
    await page.keyboard.press("Enter");
    const filter = { from: "2023-10-30T08:00:00Z", to: "2023-11-02T08:00:00Z", statementType: { eq: "UPDATE" } };
    const { stats } = await sample.query("query ($filter: ActivityFilter) { stats(filter: $filter) { count } }", {
      filter,
    });
    expect(await total(page)).toBe(stats.count);
  });

  test("pages through the activities, and starts afresh when narrowed", async () => {
    const page = await openPage(browser, `${sample.url}?range=all`);
    const { activities } = await sample.query("{ activities(first: 50) { nodes { id } } }");
    const ids = activities.nodes.map(({ id }) => id);
    const shown = async () => {
      await settled(page);
      return page
        .locator(".activities td a")
        .evaluateAll((links) => links.map((a) => new URL(a.href).searchParams.get("activity")));
    };
    await page.getByRole("button", { name: "Older" }).click();
    expect(await shown()).toEqual(ids.slice(25));
    await page.getByRole("button", { name: "Newer" }).click();
    expect(await shown()).toEqual(ids.slice(0, 25));
    await page.getByRole("button", { name: "Older" }).click();
    await panel(page, "Top repos").locator(".bars a").first().click();
    expect(await page.locator(".pager").textContent()).toContain("page 1");
  });

  test("gives every panel's query to GraphiQL and as CSV", async () => {
    const page = await openPage(browser, sample.url);
    const count = await total(page);
    const names = await page.locator(".panel h2").allTextContents();
    expect(names).toHaveLength(12);
    for (const name of names) {
      const href = await panel(page, name).getByRole("link", { name: "Open in GraphiQL" }).getAttribute("href");
      const { pathname, searchParams } = new URL(String(href), page.url());
      expect(pathname).toBe("/graphql");
      const data = await sample.query(
        String(searchParams.get("query")),
        JSON.parse(String(searchParams.get("variables"))),
      );
      // Chromium drops a page's eleventh download within a second, so each has a page of its own.
      const [, ...rows] = await downloadLines(await openPage(browser, sample.url), name);
      // A row of activities starts with an id, and a statement may go on over more lines.
      if (data.activities) expect(rows.filter((row) => /^[^,]+,2023-\S+Z,/.test(row))).toHaveLength(count);
      else expect(rows, name).toHaveLength((data.breakdown ?? data.timeseries ?? [data]).length);
    }
  });

  test("works by keyboard", async () => {
    const page = await openPage(browser, sample.url);
    const focused = page.locator(":focus");
    await settled(page);
    await panel(page, "Hour by weekday").getByRole("button", { name: "Download CSV" }).focus();
    for (const key of ["Tab", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
    const cell = await focused.getAttribute("aria-label");
    expect(cell).toMatch(/^Tuesday, /);
    await page.keyboard.press("Enter");
    expect(await total(page)).toBe(numberIn(String(cell?.split(": ")[1])));

    await panel(page, "Activities").getByRole("button", { name: "Download CSV" }).focus();
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await page.getByRole("heading", { name: "Full record" }).waitFor();
    await page.keyboard.press("Escape");
    await page.locator("dialog").waitFor({ state: "detached" });
    expect(await focused.getAttribute("href")).toContain("activity=");
  });

  test("fits a narrow window, and follows a dark theme", async () => {
    const page = await openPage(browser, sample.url, { viewport: { width: 360, height: 740 } });
    await settled(page);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    const cutShort = await page
      .locator(".panel > header .note")
      .evaluateAll((notes) =>
        notes.filter((note) => note.scrollWidth > note.clientWidth).map((note) => note.textContent),
      );
    expect(cutShort).toEqual([]);
    const red = async () =>
      Number(String(await page.evaluate("getComputedStyle(document.body).backgroundColor")).match(/\d+/));
    expect(await red()).toBeGreaterThan(200);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await red()).toBeLessThan(50);
  });

  test("says when nothing matches, and when the server cannot be reached", async () => {
    const page = await openPage(browser, `${sample.url}?range=1h&activity=nonsense`);
    await page.getByRole("button", { name: "Close" }).click();
    expect(await total(page)).toBe(0);
    expect(await panel(page, "Activities").textContent()).toContain("No activity matches");
    await page.context().setOffline(true);
    await page.getByRole("link", { name: "All", exact: true }).click();
    expect(await panel(page, "Totals").getByRole("alert").textContent()).toContain("cannot be reached");
    await page.context().setOffline(false);
    await panel(page, "Totals").getByRole("button", { name: "Try again" }).click();
    expect(await total(page)).toBe(4000);
  });

  test("says how to import into an empty store, then shows what arrives, hostile text as text", async () => {
    const { url, load } = await serveForOneTest([]);
    const page = await openPage(browser, url);
    await page.getByText("auditgraph import PATH").waitFor();
    await load([HOSTILE_RECORD]);
    expect(await total(page)).toBe(1);
    for (const name of ["Top identities", "Top repos", "Top datasets", "Top applications", "Violations"]) {
      const row = panel(page, name).locator(".bars a");
      expect(await row.locator(".name").textContent()).toBe(HOSTILE);
      await expectToNarrow(page, row);
    }
    await panel(page, "Activities").locator("td a").click();
    const record = await page.locator("dialog pre").nth(1).textContent();
    expect(JSON.parse(String(record))).toEqual(JSON.parse(HOSTILE_RECORD));
    expect(record).toContain('"activityTimeNanos": 1688615562858413348');
    expect(await page.locator("dt:text-is('Result') + dd").textContent()).toBe("Error · 1 record · 2,048 bytes · 5 ms");
    expect(await page.locator("main img, main script").count()).toBe(0);
  });

  test("asks for a token, does without statements, and asks again when it is revoked", async () => {
    let token = "";
    const { url, store, close } = await serveRecords([HOSTILE_RECORD], async (store) => {
      token = await createToken(store, { name: "reader", scopes: ["read"] });
    });
    onTestFinished(close);
    const page = await openPage(browser, url);
    const requested: string[] = [];
    page.on("request", (request) => requested.push(request.url()));
    const enter = async (secret: string) => {
      await page.getByLabel("Token").fill(secret);
      await page.getByRole("button", { name: "Use token" }).click();
    };
    await enter("wrong");
    await page.getByRole("alert").waitFor();
    await enter(token);

    expect(await total(page)).toBe(1);
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(await panel(page, "Slowest statements").textContent()).toContain("statements scope");
    expect(await downloadLines(page, "Activities")).toHaveLength(2);
    await panel(page, "Activities").locator("td a").click();
    await page.locator("dialog").getByText("This needs a token").waitFor();
    await page.keyboard.press("Escape");
    expect([...requested, page.url()].filter((address) => address.includes(token))).toEqual([]);
    expect(await page.evaluate("localStorage.length + document.cookie.length")).toBe(0);

    await revokeToken(store, "reader");
    const ask = () =>
      fetch(new URL("/graphql?query={__typename}", url), { headers: { authorization: `Bearer ${token}` } });
    await expect.poll(async () => (await ask()).status, { timeout: 60_000 }).toBe(401);
    await page.getByRole("link", { name: "24h" }).click();
    await page.getByRole("heading", { name: "This server needs a token" }).waitFor();
  });
});
