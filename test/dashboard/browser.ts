import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

const ROOT = join(import.meta.dirname, "../..");
const BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export const NO_BROWSER = "No Chromium was found. Put one on PATH, or name it in CHROMIUM_PATH.";

export function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((dir) => BROWSERS.map((name) => join(dir, name)));
  return process.env.CHROMIUM_PATH || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

export function buildDashboardIfStale(): void {
  const changedAt = (path: string) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync(join(ROOT, "src/dashboard"), { recursive: true }).map((name) => `src/dashboard/${name}`);
  if (changedAt("dist/dashboard/index.html") > Math.max(...[...sources, "package-lock.json"].map(changedAt))) return;
  execFileSync(process.execPath, ["node_modules/vite/bin/vite.js", "build", "src/dashboard"], {
    cwd: ROOT,
    env: { ...process.env, NODE_ENV: "production" },
  });
}

/** For each context, Chromium would load the pop-ups of its address bar and start a spare process for pages. */
const UNUSED_FEATURES = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "SpareRendererForSitePerProcess"];

/** Without a GPU and the unused features, opening a page takes half the processor time. */
export async function launchChromium(executablePath?: string): Promise<Browser> {
  // Chromium reads only the last such flag, so ours must repeat Playwright's, which only a launch reveals.
  const probe = await chromium.launchServer({ executablePath, host: "127.0.0.1" });
  const flag = probe.process().spawnargs.find((argument) => argument.startsWith("--disable-features="));
  await probe.kill();
  return chromium.launch({ executablePath, args: ["--disable-gpu", [flag, ...UNUSED_FEATURES].join()] });
}

/** Opens a page for one test, which fails if the page throws, breaks its security policy or calls another host. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext({
    locale: "en-US",
    timezoneId: "UTC",
    // Without a GPU, the frames of an animation take the processor from the server that the page waits for.
    reducedMotion: "reduce",
    viewport: { width: 1400, height: 900 },
    ...options,
  });
  const problems: string[] = [];
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && problems.push(message.text()));
  page.on(
    "request",
    (request) => new URL(request.url()).origin === new URL(url).origin || problems.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}
