import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { createToken } from "../../src/store/access/tokens.ts";
import { findChromium, launchChromium, NO_BROWSER, openPage } from "../dashboard/browser.ts";
import { activities, activity, PATIENCE, serveNew } from "./serve.ts";

let browser: Browser | undefined;
beforeAll(async () => {
  const executablePath = findChromium();
  if (executablePath) browser = await launchChromium(executablePath);
});
beforeEach(({ skip }) => skip(!browser, NO_BROWSER));
afterAll(() => browser?.close());

const textOf = async (page: Page, selector: string) => (await page.locator(selector).innerText()).replace(/\s+/g, " ");
const result = (page: Page) => expect.poll(() => textOf(page, ".result-window"), PATIENCE);

async function run(page: Page, operation: string) {
  await expect.poll(() => textOf(page, ".graphiql-query-editor"), PATIENCE).toContain(operation);
  await page.locator(".graphiql-execute-button").click();
}

test("opens offline on its tabs, takes a token once for all of them, and shows new activities live", async () => {
  const { url, store, database, inFlight } = await serveNew(activities(3));
  const token = await createToken(store, { name: "me", scopes: ["read"] });
  const page = await openPage(browser, `${url}/graphql`);
  await run(page, "Overview");
  await result(page).toContain("under Headers");

  await page.getByRole("button", { name: "Headers", exact: true }).click();
  await page.locator(".graphiql-editor-tool .monaco-editor:visible").click();
  await page.keyboard.insertText(`{ "Authorization": "Bearer ${token}" }`);
  await run(page, "Overview");
  await result(page).toContain('"count": 3');

  await page.getByRole("button", { name: "Live", exact: true }).click();
  await page.waitForURL(/Live/); // The editor has taken in the new tab's operation.
  await run(page, "subscription Live");
  await inFlight("subscription", 1);
  await database.load([activity(9, { identity: { repoUser: "newcomer" } })]);
  await result(page).toContain("newcomer");
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(token);
});

test("opens the query and variables of a link as text, on a first visit and a later one", async () => {
  const { url } = await serveNew(activities(5));
  const link = (name: string, repos: string[]) => {
    const query = `query ${name}($in: [String!]) { stats(filter: { repo: { in: $in } }) { count } }`;
    return `${url}/graphql?${new URLSearchParams({ query, variables: JSON.stringify({ in: repos }) })}`;
  };
  const page = await openPage(browser, link("First", ["crm", "</script><script>throw 1</script>"]));
  await run(page, "First");
  await result(page).toContain('"count": 2');

  await page.goto(link("Second", ["billing"]));
  await run(page, "Second");
  await result(page).toContain('"count": 3');
  expect(await page.getByRole("button", { name: "Overview", exact: true }).count()).toBe(1);
});
