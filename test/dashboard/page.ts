import { text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { launchChromium, openPage } from "./browser.ts";

let browser: Browser;

export async function launchBrowser(executablePath?: string) {
  browser = await launchChromium(executablePath);
}

export const closeBrowser = () => browser?.close();
export const open = (url: string, options?: BrowserContextOptions) => openPage(browser, url, options);

export const panel = (within: Page | Locator, name: string) => within.getByRole("region", { name, exact: true });
export const numberIn = (words: string | null) => Number(words?.replace(/\D/g, ""));

const settledPanels = (page: Page) => page.locator(".panels:not(:has([aria-busy=true], .skeleton))");
export const settled = (page: Page) => settledPanels(page).waitFor();

/** Finds its tile only while nothing loads, because a panel shows its last answer until the next one comes. */
export const tile = (page: Page, label: string) =>
  panel(settledPanels(page), "Totals").getByRole("listitem").filter({ hasText: label });

export const total = async (page: Page, label = "Activities") =>
  numberIn(await tile(page, label).locator("strong").textContent());

/** The texts that a selector finds in a panel, once nothing loads. */
export async function textsIn(page: Page, name: string, selector: string) {
  await settled(page);
  return panel(page, name).locator(selector).allTextContents();
}

/** Chromium drops a page's eleventh download within a second, so a page is good for ten of these. */
export async function downloadCsv(page: Page, name: string) {
  await settled(page);
  const started = page.waitForEvent("download");
  await panel(page, name).getByRole("button", { name: "Download CSV" }).click();
  const download = await started;
  const rows = parse(await text(await download.createReadStream()), { bom: true, columns: true });
  return { fileName: download.suggestedFilename(), rows };
}

/** Goes back in the history, and returns once the page has heard of it. */
export const goBack = (page: Page, steps = 1) =>
  page.evaluate(`new Promise((done) => { onpopstate = () => done(); history.go(-${steps}); })`);

export async function enterToken(page: Page, token: string) {
  await page.getByLabel("Token").fill(token);
  await page.getByRole("button", { name: "Use token" }).click();
}
