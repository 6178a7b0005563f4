import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { untilStored } from "./support/records.ts";
import { Sandbox } from "./support/sandbox.ts";

const OPTIONS = ["--repo", "orders", "--log-line-prefix", "%m %u %d [%p]: ", "--log-timezone", "Asia/Kolkata"];
const line = (message: string) => `2026-03-01 15:30:00.000 IST ann shop [71]: ${message}`;
const AUDIT = line("LOG:  AUDIT: SESSION,4,1,READ,SELECT,TABLE,public.users,select 1 / id from users,<not logged>");

test("import says which option a log needs, and refuses one that cannot be used", async () => {
  const box = await Sandbox.create();
  const path = box.write("postgresql.log", [AUDIT]);
  expect(await box.run("import", path)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("--log-line-prefix"),
  });
  expect(await box.run("import", path, "--log-line-prefix", "%u")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("must hold a time"),
  });
});

test("import --follow stores a statement without waiting for the next, and adds its error when that comes", async () => {
  const box = await Sandbox.create();
  const store = await box.open();
  const path = box.write("postgresql.log", [AUDIT]);
  const follower = box.start("import", "--follow", "--json", path, ...OPTIONS);
  await untilStored(store, 1);
  appendFileSync(
    path,
    `${line("ERROR:  division by zero")}\n${line("STATEMENT:  select 1 / id from users")}\n${line("LOG:  disconnection: session time: 0:00:01.000")}\n`,
  );
  await untilStored(store, 2);
  expect(JSON.parse((await follower.stop("SIGINT")).stdout)).toEqual({
    imported: 2,
    duplicates: 1,
    skipped: 0,
    rejected: 0,
  });

  const records = (await box.output("export"))
    .trim()
    .split("\n")
    .map((text) => JSON.parse(text));
  expect(records.find(({ request }) => request.statement)).toMatchObject({
    activityTime: "2026-03-01 10:00:00 +0000 UTC",
    repo: { name: "orders" },
    request: { datasetsAccessed: [{ dataset: "public.users" }] },
    response: { isError: true },
  });
});
