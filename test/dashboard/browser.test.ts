import { afterAll, beforeAll, describe } from "vitest";
import { buildDashboardIfStale, findChromium, NO_BROWSER } from "./browser.ts";
import { closeBrowser, launchBrowser } from "./page.ts";
import { findingsSuite } from "./suites/findings.ts";
import { investigationSuite } from "./suites/investigation.ts";
import { overviewSuite } from "./suites/overview.ts";
import { pgauditSuite } from "./suites/pgaudit.ts";

const executablePath = findChromium();
if (!executablePath) {
  if (process.env.CI === "true") throw new Error(NO_BROWSER);
  process.stderr.write(`The dashboard's browser tests are skipped. ${NO_BROWSER}\n`);
}

// The suites are in one test file, so that they share one build and one browser.
describe.skipIf(!executablePath)("the dashboard in Chromium", { timeout: 300_000 }, () => {
  beforeAll(async () => {
    buildDashboardIfStale();
    await launchBrowser(executablePath);
  }, 300_000);
  afterAll(closeBrowser);

  describe("the overview", overviewSuite);
  describe("an investigation", investigationSuite);
  describe("findings", findingsSuite);
  describe("activities from pgAudit", pgauditSuite);
});
