// Every cut of a real log. A list takes the store's place here, because a commit for each cut would take minutes.
import { describe, expect, it } from "vitest";
import type { LogItem } from "../../../src/ingest/log-item.ts";
import { isMergeable, withoutSuffix } from "../../../src/ingest/merging.ts";
import { postgresLog } from "../../../src/ingest/pgaudit/reader.ts";
import { parseTimestamp } from "../../../src/model/time.ts";
import { recordedLogs } from "./server.ts";
import { linesOf, outlineOf, readItems } from "./support.ts";

type Stored = { id: string; time: bigint; text: string }[];

function store(before: Stored, items: LogItem[]): Stored {
  let stored = [...before];
  for (const { text, merging } of items.filter(isMergeable)) {
    const { ids, idPrefix, span } = merging;
    const parts = stored
      .filter(({ id }) => (idPrefix ? id.startsWith(idPrefix) : ids.map(withoutSuffix).includes(id)))
      .filter(({ time }) => time >= span.from && time < span.to);
    if (parts.some((part) => part.text === text)) continue;
    const result = parts.length > 0 ? merging.merge(parts.map((part) => part.text)) : { text, replaces: [] };
    if (result === "stored") continue;
    const { activityId, activityTime } = JSON.parse(result.text);
    stored = stored.filter((part) => !result.replaces.includes(parts.indexOf(part)));
    stored.push({ id: withoutSuffix(activityId), time: parseTimestamp(activityTime) as bigint, text: result.text });
  }
  return stored;
}

const outline = (stored: Stored) => outlineOf(stored.map(({ text }) => JSON.parse(text)));
/** Without the entries, of which a cut can drop one that repeats its neighbour word for word. */
const texts = (stored: Stored) => stored.map(({ text }) => text.slice(0, text.indexOf(',"pgaudit":'))).sort();
const logs = recordedLogs();

const CASES = [
  ["stderr", "counting"],
  ["stderr", "verbose"],
  ["csvlog", "verbose"],
  ["jsonlog", "counting"],
] as const;

/** The lines from an account's login to its disconnection. */
function sessionIn(log: string, account: string) {
  const lines = linesOf(log);
  const at = (message: RegExp) => lines.findIndex((line) => message.test(line) && line.includes(`user=${account}`));
  return lines.slice(at(/connection authorized/) - 1, at(/disconnection/) + 1);
}

describe.each(CASES)("%s of the %s account, cut between any two entries", (form, account) => {
  const lines = sessionIn(logs[form], account);
  const startsEntry = (line: string) =>
    /^(\{"timestamp":")?20(?!26-01-01)/.test(line) &&
    !/^\S+ \S+ \S+ \S+ \S+ (DETAIL|CONTEXT|LOCATION|STATEMENT):/.test(line);
  // A log that starts with a parallel worker's entry has not yet shown that its prefix names users.
  const lacksUser = (line: string) => /^\S+ \S+ \S+ \[\d+\] [A-Z]+: /.test(line);
  const cuts = [...lines.keys()].filter((at) => at > 0 && startsEntry(lines[at]) && !lacksUser(lines[at]));
  const halves = (at: number) => [lines.slice(0, at).join(""), lines.slice(at).join("")];

  // Nothing tells a new run whether such an error is one that is stored already, or one more.
  const errorAt = (at: number) => / ERROR: /.test(lines[at]) && lines[at];
  const isBetweenEqualErrors = (at: number) =>
    errorAt(at) && cuts.some((cut) => cut < at && errorAt(cut) === errorAt(at));

  it("gives the activities of the whole log, and adds nothing to them", async () => {
    const all = await readItems(lines.join(""));
    const whole = store([], all);
    const expected = outline(whole);
    expect(cuts.length).toBeGreaterThan(30);
    for (const at of cuts) {
      const run = postgresLog();
      const [before, after] = halves(at);
      const [head, tailInSameRun, tail] = [
        await readItems(before, run),
        await readItems(after, run),
        await readItems(after),
      ];
      const first = store([], head);
      expect(texts(store(first, tailInSameRun)), lines[at]).toEqual(texts(whole));
      if (!isBetweenEqualErrors(at)) expect(outline(store(first, tail)), lines[at]).toEqual(expected);
      expect(texts(store(first, all)), lines[at]).toEqual(texts(whole));
      expect(store(whole, [...head, ...tail]).length, lines[at]).toBe(whole.length);
    }
  }, 60_000);
});

it.each(["stderr", "csvlog"] as const)("loses no relation when %s is cut inside an entry", async (form) => {
  const lines = linesOf(logs[form]).filter((line) => !line.includes("bench"));
  const relations = (stored: Stored) =>
    stored
      .flatMap(
        ({ id, text }) => JSON.parse(text).request.datasetsAccessed?.map(({ dataset }) => `${id} ${dataset}`) ?? [],
      )
      .sort();
  const all = await readItems(lines.join(""));
  const whole = store([], all);
  const cuts = [...lines.keys()].filter((at) =>
    /^\t?(from users|of two lines)|STATEMENT: {2}select 1 \//.test(lines[at]),
  );
  expect(cuts.length).toBeGreaterThan(1);
  for (const at of cuts) {
    const run = postgresLog();
    const head = store([], await readItems(lines.slice(0, at).join(""), run));
    const both = store(head, await readItems(lines.slice(at).join(""), run));
    expect(relations(both), lines[at]).toEqual(relations(whole));
    expect(outline(store(head, all)), lines[at]).toEqual(outline(whole));
  }
});
