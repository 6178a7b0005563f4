import type { Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { generateLogs } from "../../../seeds/generate.ts";
import { createToken, revokeToken } from "../../../src/store/access/tokens.ts";
import { downloadCsv, enterToken, goBack, numberIn, open, panel, settled, textsIn, total } from "../page.ts";
import { serveRecords } from "../serve-records.ts";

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

/** Clicks a number, and expects the page to narrow to exactly that many. */
async function expectToNarrow(page: Page, link: Locator, label = "Activities") {
  await settled(page);
  const described = await link.getAttribute("aria-label");
  const shown = described?.split(": ").at(-1) ?? (await link.locator(".amount, .runs, strong").first().textContent());
  await link.click();
  expect(numberIn(shown)).toBeGreaterThan(0);
  expect(await total(page, label)).toBe(numberIn(shown));
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
}

async function serveForOneTest(records: string[]) {
  const served = await serveRecords(records);
  onTestFinished(served.close);
  return served;
}

export function overviewSuite() {
  let sample: Awaited<ReturnType<typeof serveRecords>>;

  beforeAll(async () => {
    // The last week holds the night on which New York's clocks went back.
    sample = await serveRecords(generateLogs({ count: 4000, days: 14, end: new Date("2023-11-08T12:00:00Z") }));
  });

  afterAll(() => sample?.close());

  test("opens on the newest week of old logs, against the week before", async () => {
    const page = await open(sample.url);
    const { week, before } = await sample.query(`{
      week: stats(filter: { from: "2023-11-01T12:00:00Z" }) { count }
      before: stats(filter: { to: "2023-11-01T12:00:00Z" }) { count }
    }`);
    expect(await total(page)).toBe(week.count);
    expect(numberIn(await page.locator(".change").first().getAttribute("title"))).toBe(before.count);
    expect(await page.locator(".state, .warnings").allTextContents()).toEqual([]);
  });

  test("narrows to the number clicked, in every panel", async () => {
    const page = await open(sample.url, { timezoneId: "Asia/Kolkata" });
    for (const [name, selector] of [
      ["Totals", ".tiles a >> nth=0"],
      ["Activity over time", ".legend a:has-text('No category')"],
      ["Activity over time", "a:has(rect[data-category=dataRead]) >> nth=0"],
      ["Top identities", ".bars a >> nth=1"],
      ["Top repos", ".bars a >> nth=1"],
      ["Top datasets", ".bars a >> nth=1"],
      ["Top applications", ".bars a >> nth=1"],
      ["Sensitive labels by group", "td a[aria-label*='(none)'] >> nth=0"],
      ["Failed connections", ".bars a >> nth=0"],
      ["Costliest statements", ".bars a >> nth=0"],
      ["Hour by weekday", "td a >> nth=30"],
    ]) {
      await expectToNarrow(page, panel(page, name).locator(selector));
      await goBack(page);
    }
  });

  test("keeps to the number clicked when clicks on one list add up", async () => {
    const page = await open(`${sample.url}?range=all`);
    await expectToNarrow(page, panel(page, "Violations").locator(".bars a").first(), "Violations");
    await expectToNarrow(page, panel(page, "Sensitive labels by group").locator("td a").first());
    await expectToNarrow(page, panel(page, "Top datasets").locator(".bars a").first());
  });

  test("narrows to a day of 25 hours", async () => {
    const range = "from=2023-09-01T00:00:00Z&to=2023-11-09T00:00:00Z";
    const page = await open(`${sample.url}?${range}`, { timezoneId: "America/New_York" });
    await expectToNarrow(page, page.locator("a[href*='from=2023-11-05']:has(rect[data-category=dataRead])"));
    expect(Object.fromEntries(new URL(page.url()).searchParams)).toMatchObject({
      from: "2023-11-05T04:00:00.000Z",
      to: "2023-11-06T05:00:00.000Z",
    });
  });

  test("keeps its state in the URL, which means the same in another time zone", async () => {
    const page = await open(sample.url, { timezoneId: "America/New_York" });
    const everything = await total(page);
    await panel(page, "Hour by weekday").locator("td a").nth(40).click();
    const narrowed = await total(page);
    const elsewhere = await open(page.url(), { timezoneId: "Asia/Tokyo" });
    expect(await total(elsewhere)).toBe(narrowed);

    await page.getByRole("link", { name: /^Remove Hour/ }).click();
    await page.getByRole("link", { name: /^Remove Weekday/ }).click();
    expect(await total(page)).toBe(everything);
    await goBack(page, 2);
    expect(await total(page)).toBe(narrowed);
  });

  test("takes a typed range and a typed filter", async () => {
    const page = await open(sample.url, { timezoneId: "Europe/Paris" });
    await page.getByTitle("Choose a time range").click();
    await page.getByLabel("From", { exact: true }).fill("2023-10-30T09:00");
    await page.getByLabel("Until").fill("2023-10-29T09:00");
    await page.getByText("The end must come after the start.").waitFor();
    await page.getByLabel("Until").fill("2023-11-02T09:00");
    await page.getByRole("button", { name: "Apply" }).click();
    await page.getByRole("button", { name: "Add filter" }).click();
    await page.getByLabel("Field", { exact: true }).selectOption("Statement type");
    await page.getByLabel("Value", { exact: true }).fill("upd");
    await page.getByRole("checkbox", { name: "SELECT" }).waitFor({ state: "detached" });
    await page.getByRole("checkbox", { name: "UPDATE" }).waitFor();
    await page.getByLabel("Value", { exact: true }).fill("update");
    await page.keyboard.press("Enter");
    const filter = { from: "2023-10-30T08:00:00Z", to: "2023-11-02T08:00:00Z", statementType: { eq: "UPDATE" } };
    const { stats } = await sample.query("query ($filter: ActivityFilter) { stats(filter: $filter) { count } }", {
      filter,
    });
    expect(await total(page)).toBe(stats.count);
  });

  test("chooses several values, and people only", async () => {
    const page = await open(`${sample.url}?range=all`);
    await page.getByRole("button", { name: "Add filter" }).click();
    await page.getByLabel("Field", { exact: true }).selectOption("Statement type");
    for (const name of ["UPDATE", "SELECT", "(none)"]) await page.getByRole("checkbox", { name }).check();
    await page.getByRole("button", { name: "Done" }).click();
    await page.getByRole("link", { name: "People" }).click();
    const { stats } = await sample.query(`{ stats(filter: {
      identityKind: { eq: "person" }
      or: [{ statementType: { in: ["UPDATE", "SELECT"] } }, { statementType: { isNull: true } }]
    }) { count } }`);
    expect(await total(page)).toBe(stats.count);
  });

  test("says what it ignored in an address, and passes on the API's warnings", async () => {
    const page = await open(`${sample.url}?range=soon&label=ccn&only=failedConnections`);
    const warnings = page.getByRole("list", { name: "Warnings" }).getByRole("listitem");
    await warnings.filter({ hasText: "CCN" }).waitFor();
    expect(await warnings.allTextContents()).toEqual([expect.stringContaining("range=soon"), expect.any(String)]);
  });

  test("keeps the order, the page and the scroll position through a reload and Back", async () => {
    const page = await open(`${sample.url}?range=all`);
    const { activities } = await sample.query("{ activities(orderBy: BYTES, first: 50) { nodes { id } } }");
    const ids = activities.nodes.map(({ id }) => id);
    const shown = async () => {
      await settled(page);
      return page.locator("[data-activity]").evaluateAll((links) => links.map((link) => link.dataset.activity));
    };
    await page.getByLabel("Order", { exact: true }).selectOption("Most bytes");
    expect(await shown()).toEqual(ids.slice(0, 25));
    await page.getByRole("button", { name: "Next" }).click();
    expect(await shown()).toEqual(ids.slice(25));
    const scrolled = await page.evaluate("scrollY");
    expect(scrolled).toBeGreaterThan(500);

    await page.reload();
    expect(await shown()).toEqual(ids.slice(25));
    await expect.poll(() => page.evaluate("scrollY"), { timeout: 20_000 }).toBe(scrolled);
    // Playwright's own click may scroll first.
    await panel(page, "Activities").locator(".identity button").last().dispatchEvent("click");
    await page.getByRole("link", { name: "Open identity page" }).dispatchEvent("click");
    await settled(page);
    expect(await page.evaluate("scrollY")).toBe(0);
    await goBack(page);
    expect(await shown()).toEqual(ids.slice(25));
    await expect.poll(() => page.evaluate("scrollY"), { timeout: 20_000 }).toBe(scrolled);

    await page.getByRole("button", { name: "Previous" }).click();
    expect(await shown()).toEqual(ids.slice(0, 25));
    await page.getByRole("button", { name: "Next" }).click();
    await panel(page, "Top repos").locator(".bars a").first().click();
    expect(page.url()).not.toContain("after=");
  });

  test("gives every panel's query to GraphiQL, and all of its rows as CSV", async () => {
    const page = await open(sample.url);
    const count = await total(page);
    expect(await textsIn(page, "Top identities", ".name")).toHaveLength(8);
    const names = await page.locator(".panel h2").allTextContents();
    expect(names).toHaveLength(13);
    for (const [index, name] of names.entries()) {
      if (index === 7) await page.reload();
      const href = await panel(page, name).getByRole("link", { name: "Open in GraphiQL" }).getAttribute("href");
      const { pathname, searchParams } = new URL(String(href), page.url());
      expect(pathname).toBe("/graphql");
      const variables = { ...JSON.parse(String(searchParams.get("variables"))), limit: null };
      const data = await sample.query(String(searchParams.get("query")), variables);
      const { rows } = await downloadCsv(page, name);
      const length = (data.breakdown ?? data.timeseries ?? [data]).length;
      expect(rows, name).toHaveLength(data.activities ? count : (data.findings?.totalCount ?? length));
      if (name === "Top identities") expect(rows.length).toBeGreaterThan(20);
    }
  });

  test("works by keyboard", async () => {
    const page = await open(sample.url);
    const focused = page.locator(":focus");
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await settled(page);
    const third = await page.locator("[data-activity]").nth(2).getAttribute("data-activity");
    await press("Tab", "Enter", "ArrowDown", "Enter");
    await page.getByRole("heading", { name: "Full record" }).waitFor();
    await press("ArrowRight", "Escape");
    await page.locator("dialog").waitFor({ state: "detached" });
    expect(await focused.getAttribute("data-activity")).toBe(third);

    await panel(page, "Hour by weekday").getByRole("button", { name: "Download CSV" }).focus();
    await press("Tab", "ArrowDown", "ArrowRight");
    const cell = await focused.getAttribute("aria-label");
    expect(cell).toMatch(/^Tuesday, /);
    await press("Enter");
    expect(await total(page)).toBe(numberIn(String(cell?.split(": ")[1])));
  });

  test("fits a narrow window, and follows a dark theme", async () => {
    const page = await open(sample.url, { viewport: { width: 360, height: 740 } });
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
    const page = await open(`${sample.url}?range=1h&activity=nonsense`);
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
    const page = await open(url);
    await page.getByText("auditgraph import PATH").waitFor();
    await load([HOSTILE_RECORD]);
    expect(await total(page)).toBe(1);
    for (const name of ["Top identities", "Top repos", "Top datasets", "Top applications", "Violations"]) {
      const row = panel(page, name).locator(".bars a");
      expect(await row.locator(".name").textContent()).toBe(HOSTILE);
      await expectToNarrow(page, row);
    }
    await page.locator("[data-activity]").click();
    const record = await page.locator("dialog pre").nth(1).textContent();
    expect(JSON.parse(String(record))).toEqual(JSON.parse(HOSTILE_RECORD));
    expect(record).toContain('"activityTimeNanos": 1688615562858413348');
    expect(await page.locator("dt:text-is('Result') + dd").textContent()).toBe("Error · 1 row · 2,048 bytes · 5 ms");
    await page.locator("dialog dt:text-is('Identity') + dd button").click();
    await page.getByRole("link", { name: "Open identity page" }).click();
    expect(await total(page)).toBe(1);
    expect(await page.locator(".subject h2").textContent()).toBe(HOSTILE);
    expect(await page.locator("main img, main script").count()).toBe(0);
  });

  test("asks for a token, does without statements, and asks again when it is revoked", async () => {
    let token = "";
    const { url, store, close } = await serveRecords([HOSTILE_RECORD], async (store) => {
      token = await createToken(store, { name: "reader", scopes: ["read"] });
    });
    onTestFinished(close);
    const page = await open(url);
    const requested: string[] = [];
    page.on("request", (request) => requested.push(request.url()));
    await enterToken(page, "wrong");
    await page.getByRole("alert").waitFor();
    await enterToken(page, token);

    expect(await total(page)).toBe(1);
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(await panel(page, "Costliest statements").textContent()).toContain("statements scope");
    expect((await downloadCsv(page, "Activities")).rows).toHaveLength(1);
    expect(await page.getByRole("searchbox").count()).toBe(0);
    await page.locator("[data-activity]").click();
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
}
