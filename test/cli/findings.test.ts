import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, test } from "vitest";
import { ordinaryDays, statement } from "../detect/days.ts";
import { eventually } from "./support/process.ts";
import { Sandbox } from "./support/sandbox.ts";

const DAY_MS = 86_400_000;
const TODAY = Math.floor((Date.now() - Date.parse(statement("", 0, { hour: 0 }).activityTime)) / DAY_MS);
const [ANN, BOB, EVE] = ["ann@example.test", "bob@example.test", "=<!channel> @here@example.test"];

/** The records of `ordinaryDays` start on a fixed date. These end yesterday. */
const lately = (who: string) =>
  ordinaryDays(who, 12).map((record) => ({
    ...record,
    activityTime: new Date(Date.parse(record.activityTime) + (TODAY - 12) * DAY_MS).toISOString(),
  }));
const dump = (who: string, daysAgo: number) => statement(who, TODAY - daysAgo, { rows: 5e7 });
const lines = (records: object[]) => records.map((record) => JSON.stringify(record));

test("findings are printed in each format, and --fail-on counts those that are listed", async () => {
  const box = await Sandbox.create();
  expect(await box.run("findings", "--fail-on", "low")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^No findings\.\nThe store has activities on 0 days\./),
  });
  await box.output(
    "import",
    box.write("logs", lines([...[ANN, BOB, EVE].flatMap(lately), dump(ANN, 4), dump(EVE, 1)])),
  );

  const findings = await box.json("findings", "--format", "json");
  expect(findings).toMatchObject([{ subject: EVE }, { subject: ANN, signals: [{ kind: "BULK_READ" }] }]);
  const csv = parse(await box.output("findings", "--format", "csv"), { columns: true });
  expect(csv).toMatchObject([{ subject: `'${EVE}` }, { subject: ANN, kinds: "BULK_READ", id: findings[1].id }]);

  const failed = await box.run("findings", "--from", "now-2d", "--fail-on", "medium");
  expect(failed).toMatchObject({ status: 1, stderr: "error: 1 open finding is MEDIUM or HIGH.\n" });
  expect(failed.stdout).toMatch(/^day +severity +status +subject +summary\n.*\n.*OPEN.*\n$/);
  expect((await box.run("findings", "--fail-on", "severe")).status).toBe(2);
});

test("a webhook gets each recent finding, signed and as text, after failures and a crash", async () => {
  const posts = [];
  let status = 500;
  const receiver = createServer(async (request, response) => {
    posts.push({ status, headers: request.headers, body: await text(request) });
    response.writeHead(status, { location: "/elsewhere" }).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  onTestFinished(() => void receiver.close().closeAllConnections());
  const delivered = () => posts.filter((post) => post.status === 200).map(({ body }) => JSON.parse(body));

  const box = await Sandbox.create();
  box.env.AUDITGRAPH_WEBHOOK_SECRET = "secret";
  const webhook = ["--webhook", `http://us%40er:pw@127.0.0.1:${receiver.address().port}/hidden-path`];
  const logs = box.write("logs", lines([...[ANN, BOB, EVE].flatMap(lately), dump(ANN, 4), dump(EVE, 1)]));
  const first = box.start("serve", logs, ...webhook);
  await first.says(/status 500/);
  status = 302;
  await first.says(/status 302/);
  expect((await first.stop("SIGKILL")).stderr).not.toContain("hidden-path");

  status = 200;
  await box.output("import", box.write("more", lines([dump(BOB, 1)])));
  box.start("serve", ...webhook);
  await eventually(() => expect(delivered().map(({ finding }) => finding.subject)).toEqual([EVE, BOB]));

  const [{ headers, body }] = posts;
  const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
  expect(headers["webhook-signature"]).toBe(`v1,${createHmac("sha256", "secret").update(signed).digest("base64")}`);
  expect(headers.authorization).toBe(`Basic ${btoa("us@er:pw")}`);
  expect(new Set(posts.map((post) => post.headers["webhook-id"])).size).toBe(2);
  expect(delivered()[0].text).toContain("&lt;!channel&gt; @\u2060here@example.test");
  expect(delivered()[0].finding).toEqual((await box.json("findings", "--subject", EVE, "--format", "json"))[0]);
});
