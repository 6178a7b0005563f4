import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { findChromium, openPage } from "../../test/dashboard/browser.ts";
import { exactValue } from "../../test/graphql/support/exact-value.ts";
import { freshCommand, SHARED } from "./support.ts";

const sample = (...path) => join(SHARED, "samples", ...path);

test("GraphiQL shows the vendor's example, with its time to the nanosecond", async () => {
  const command = freshCommand();
  expect(await command.import(sample("public/spec-4.9-example.json"))).toMatchObject({ imported: 1, rejected: 0 });
  const { url } = await command.start("serve");
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());

  const query = `{ activities { nodes {
    time timeNanos identity { name } repo { name } request { fieldsAccessed { field } }
    response { records } violations { policyName severity }
  } } }`;
  const page = await openPage(browser, `${url}/graphql?${new URLSearchParams({ query })}`, {
    viewport: { width: 2000, height: 1600 }, // the editor draws only the lines in view
  });
  await page.locator(".graphiql-query-editor", { hasText: "timeNanos" }).waitFor();
  await page.locator(".graphiql-execute-button").click();
  const result = page.locator(".result-window", { hasText: "timeNanos" });
  const shown = (await result.textContent()).replace(/\s/g, "");
  for (const text of [
    '"time":"2023-07-06T03:52:42.858Z"',
    '"timeNanos":"1688615562858413348"',
    '"name":"bob@example.test"',
    '"name":"invoices-staging"',
    '"field":"playground.transactions.card_number"',
    '"records":54',
    '"policyName":"row_limit_policy"',
    '"severity":"high"',
  ]) {
    expect(shown).toContain(text);
  }
});

test("the folder of forms holds 12 activities and 120 duplicates", async () => {
  expect(await freshCommand().import(sample("forms"))).toMatchObject({ imported: 12, duplicates: 120, rejected: 0 });
});

test("every form gives the same answers as the plain one", async () => {
  const answers = async (form) => {
    const command = freshCommand();
    expect(await command.import(sample("forms", form)), form).toMatchObject({ imported: 12, rejected: 0 });
    return command.query(`{
      stats { count records { sum } bytes { sum } }
      breakdown(by: [IDENTITY, REPO]) { name stats { count } }
      activities { nodes { activityId timeNanos activityTypes request { statement } response { executionTimeMs } } }
    }`);
  };
  const plain = await answers("plain.ndjson");
  const forms = readdirSync(sample("forms")).filter((form) => form !== "plain.ndjson");
  expect(forms).toHaveLength(10);
  for (const form of forms) expect.soft(await answers(form), form).toEqual(plain);
});

const REFUSALS = {
  "powershell-depth-2.json": "-Depth",
  "docker-local-driver.log": "docker logs",
  "journal-without-all.ndjson": "--all",
};

test("every export gives the same answers as the plain one, or is refused with the way out", async () => {
  const answers = (command) =>
    command.query(`{
      stats { count errorCount violationCount records { sum } bytes { sum } }
      people: breakdown(by: [IDENTITY, REPO]) { name stats { count } }
      data: breakdown(by: [DATASET, LABEL]) { name stats { count } }
      activities { nodes {
        activityId timeNanos activityTypes policyViolated violations { policyName reasons } client { port }
        request { statement isSensitive sessionParameters datasetsAccessed { dataset } } response { executionTimeMs }
      } }
    }`);
  const load = async (name) => {
    const command = freshCommand();
    expect(await command.import(sample("exports", name)), name).toMatchObject({ imported: 12, rejected: 0 });
    return answers(command);
  };
  const plain = await load("plain.ndjson");
  const names = readdirSync(sample("exports")).filter((name) => name !== "plain.ndjson" && !(name in REFUSALS));
  expect(names).toHaveLength(7);
  for (const name of names) expect.soft(await load(name), name).toEqual(plain);

  for (const [name, advice] of Object.entries(REFUSALS)) {
    const command = freshCommand();
    await expect(command.import(sample("exports", name)), name).rejects.toMatchObject({
      code: 3,
      stderr: expect.stringContaining(advice),
    });
    expect(plain.activities.nodes).toEqual(expect.arrayContaining((await answers(command)).activities.nodes));
  }
});

test("the hard values are summed, exported and paged without loss", async () => {
  const command = freshCommand();
  const file = sample("hard-values.ndjson");
  expect(await command.import(file)).toMatchObject({ imported: 6, rejected: 0 });
  expect(await command.query("{ stats { count records { sum } } }")).toEqual({
    stats: { count: 6, records: { sum: 3_000_000_011 } },
  });

  const idOf = (line) => JSON.parse(line).activityId;
  const lines = (text) => text.trim().split("\n");
  const records = (text) =>
    lines(text)
      .sort((a, b) => idOf(a).localeCompare(idOf(b)))
      .map(exactValue);
  const original = readFileSync(file, "utf8");
  expect(records(await command.run("export"))).toEqual(records(original));

  const server = await command.start("serve");
  const source =
    "query ($after: String) { activities(first: 1, after: $after) { nodes { activityId } pageInfo { hasNextPage endCursor } } }";
  const visited = [];
  for (let pageInfo = { hasNextPage: true }; pageInfo.hasNextPage && visited.length <= 6; ) {
    const { activities } = await server.query(source, { after: pageInfo.endCursor });
    visited.push(activities.nodes[0].activityId);
    pageInfo = activities.pageInfo;
  }
  expect(visited.sort()).toEqual(lines(original).map(idOf).sort());
});
