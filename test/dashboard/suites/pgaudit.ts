import { afterAll, beforeAll, expect, test } from "vitest";
import { repeat, statement } from "../../detect/days.ts";
import { open, textsIn, tile, total } from "../page.ts";
import { serveRecords } from "../serve-records.ts";

const RECORDS = [
  ...repeat(3, () => ({ ...statement("app", 0, { repo: "audited" }), svc: "pgaudit", response: {} })),
  {
    ...statement("ada@example.com", 0, { repo: "proxied", label: "CCN" }),
    policyViolations: [{ policyName: "cards", severity: "high" }],
  },
];

export function pgauditSuite() {
  let served: Awaited<ReturnType<typeof serveRecords>>;
  beforeAll(async () => {
    served = await serveRecords(RECORDS);
  });
  afterAll(() => served?.close());

  test("are named where a number leaves them out, and get no zeros where they are all there is", async () => {
    const page = await open(served.url);
    expect(await total(page, "Violations")).toBe(1);
    for (const name of ["Totals", "Violations", "Sensitive labels by group", "Costliest statements"]) {
      expect(await textsIn(page, name, ".footnote")).toEqual([expect.stringContaining("3 activities from pgAudit")]);
    }
    await tile(page, "Violations").click();
    await page.getByRole("list", { name: "Warnings" }).getByText("3 activities from pgAudit").waitFor();

    await page.goto(`${served.url}?repo=audited`);
    expect(await total(page)).toBe(3);
    expect(await tile(page, "Violations").textContent()).toBe("Violations–not logged by pgAudit");
    expect(await tile(page, "Rows").textContent()).toBe("Rows–needs pgaudit.log_rows");
    for (const name of ["Violations", "Sensitive labels by group"]) {
      expect(await textsIn(page, name, ".state")).toEqual([expect.stringContaining("pgAudit, which does not log")]);
    }
    expect(await textsIn(page, "Costliest statements", ".amount")).toEqual(["3"]);

    await page.goto(`${served.url}?repo=proxied`);
    expect(await total(page, "Blocked")).toBe(0);
    expect(await page.locator("main").textContent()).not.toContain("pgAudit");
  });
}
