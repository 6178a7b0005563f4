import { describe, expect, test } from "vitest";
import { eventually } from "../cli/support/process.ts";
import { expectExactly, sampleLogs } from "../cli/support/records.ts";
import { asLines, Sandbox } from "../cli/support/sandbox.ts";

const lines = sampleLogs(4000);

async function post(address: string, body: string, type: string, accept = "application/json") {
  const response = await fetch(address, { method: "POST", headers: { "content-type": type, accept }, body });
  expect(response.status).toBe(200);
  return response;
}

const ask = (server: string, query: string, accept?: string) =>
  post(`${server}/graphql`, JSON.stringify({ query }), "application/json", accept);

const send = async (server: string, some: string[]) =>
  (await post(`${server}/ingest`, asLines(some), "application/x-ndjson")).json();

describe.runIf(process.env.CITUS_URL)("on a cluster", { timeout: 600_000 }, () => {
  test("two servers and two importers start together on a new database, and store each record once", async () => {
    const box = await Sandbox.create({ isBlank: true });
    const starting = [box.start("serve"), box.start("serve")].map((server) => server.address());
    const counts = await Promise.all([
      box.json("import", "--json", box.write("a.log", lines.slice(0, 2500))),
      box.json("import", "--json", box.write("b.log", lines.slice(1000, -1).toReversed())),
      starting[0].then((server) => send(server, lines.slice(500, 1500))),
      starting[1].then((server) => send(server, lines.slice(1200, 3000))),
    ]);
    expect(counts.reduce((sum, { imported }) => sum + imported, 0)).toBe(lines.length - 1);

    const [one, other] = await Promise.all(starting);
    const events = await ask(one, "subscription { activityAdded { activityId } }", "text/event-stream");
    const heard: string[] = [];
    const hearing = events.body
      .pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write: (text) => void heard.push(text) }));
    hearing.catch(() => {}); // it ends with its server
    expect(await send(other, lines.slice(-1))).toMatchObject({ imported: 1 });
    await eventually(() => expect(heard.join("")).toContain(JSON.parse(lines.at(-1)).activityId));

    for (const server of [one, other]) {
      expect(await (await ask(server, "{ stats { count } }")).json()).toEqual({ data: { stats: { count: 4000 } } });
    }
    const store = await box.open();
    await eventually(() => expectExactly(store, lines));
  });
});
