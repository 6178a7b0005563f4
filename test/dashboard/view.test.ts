import fc from "fast-check";
import { expect, test } from "vitest";
import { formatChange, indentJson } from "../../src/dashboard/ui/format.ts";
import { timeTicks } from "../../src/dashboard/ui/time-ticks.ts";
import { formatAddress, parseAddress } from "../../src/dashboard/view/address.ts";
import { csvFileName } from "../../src/dashboard/view/file-name.ts";
import { toFilter } from "../../src/dashboard/view/filter.ts";
import { DAY, defaultRange, HOUR, resolveRange } from "../../src/dashboard/view/range.ts";

const viewOf = (search: string) => parseAddress(search).view;

test("any value survives the address, and so does the lack of one", () => {
  const text = fc.string({ unit: "grapheme", minLength: 1 });
  const values = fc.uniqueArray(fc.option(text), { minLength: 1 });
  fc.assert(
    fc.property(text, values, values, (name, identity, label) => {
      const view = {
        ...viewOf("?range=all&only=errors&order=rows&before=x&timeZone=Asia/Tokyo"),
        page: { dimension: "repo", name },
        included: { identity },
        excluded: { label },
        search: name,
        customFilter: { not: { group: { eq: name } } },
      };
      expect(parseAddress(formatAddress(view))).toEqual({ view, problems: [] });
    }),
    { seed: 1 },
  );
});

test("a link from version 0.1.0 selects what it did", () => {
  const { view, problems } = parseAddress(
    "?from=2023-01-01T00%3A00%3A00.000Z&to=2023-01-02T00%3A00%3A00.000Z&label=CCN&group=&hourOfDay=09" +
      "&only=errors&only=blocked&timeZone=Europe%2FParis&activity=abc",
  );
  expect(problems).toEqual([]);
  expect(view).toMatchObject({ page: "overview", activity: "abc" });
  expect(toFilter(view, view.range)).toEqual({
    from: "2023-01-01T00:00:00.000Z",
    to: "2023-01-02T00:00:00.000Z",
    label: { eq: "CCN" },
    group: { isNull: true },
    isError: true,
    blocked: true,
    and: [{ hourOfDay: { eq: "09" }, timeZone: "Europe/Paris" }],
  });
});

test("two conditions on one field both hold", () => {
  const custom = { label: { in: ["CCN", "SSN"] }, accessType: { eq: "read" } };
  const view = viewOf(`?label=CCN&not.repo=a&not.group=b&filter=${JSON.stringify(custom)}`);
  expect(toFilter(view, { from: 0, to: 1 })).toMatchObject({
    label: { eq: "CCN" },
    accessType: { eq: "read" },
    not: { group: { eq: "b" } },
    and: [{ not: { repo: { eq: "a" } } }, custom],
  });
});

test.each([
  ["?range=90d", 910, 1000],
  ["?range=all", 10, 500],
  ["?from=1970-01-21", 20, 500],
  ["?to=1970-01-21", 10, 20],
  ["?to=1970-01-03", 1, 2],
])("%s runs from day %i to day %i", (search, from, to) => {
  const span = { firstSeen: 10 * DAY, lastSeen: 500 * DAY - 1, newest: 500 * DAY - 1 };
  expect(resolveRange(viewOf(search).range, span, 1000 * DAY)).toEqual({ from: from * DAY, to: to * DAY });
});

test.each([
  ["?from=7", "from=7"],
  ["?from=2023-02-30", "from=2023-02-30"],
  ["?from=2023-01-02&to=2023-01-01", "it must come after from"],
  ["?range=constructor", "range=constructor"],
  ["?range=7d&from=2023-01-01", "range=7d"],
  ["?identiy=ada", "no such parameter"],
  ["?only=everything", "one of sensitive"],
  ["?timeZone=Mars", "timeZone=Mars"],
  ["?filter=[1]", "ActivityFilter"],
  ["?page=identity", "needs a name"],
  ["?search=a&search=b", "only once"],
])("%s is reported", (search, words) => {
  expect(parseAddress(search).problems).toEqual([expect.stringContaining(words)]);
});

test.each([
  [110, 100, "↑ 10% from 100"],
  [0, 100, "↓ 100% from 100"],
  [4_743_704, 4, "↑ from 4"],
  [1, 1_000_000, "↓ from 1M"],
  [1_000_001, 1_000_000, "↑ from 1M"],
  [5, 0, "none before"],
])("%i after %i reads as %s", (now, before, words) => {
  expect(formatChange(now, before)).toBe(words);
});

test("the days of a time axis start at the zone's midnight, also after its clocks change", () => {
  const period = { from: Date.parse("2023-11-04T00:00Z"), to: Date.parse("2023-11-07T00:00Z") };
  const times = [...timeTicks(period, 3, "America/New_York").keys()].map((time) => new Date(time).toISOString());
  expect(times).toEqual(["2023-11-04T04:00:00.000Z", "2023-11-05T04:00:00.000Z", "2023-11-06T05:00:00.000Z"]);
});

test("a file's name tells its content and range, in characters that any system allows", () => {
  expect(csvFileName("Top repos", viewOf("?page=identity&name=CORP\\zoë&label=a/b:c"), { from: 0, to: DAY })).toBe(
    "top-repos_CORP-zoë_a-b-c_filtered_19700101T0000Z_19700102T0000Z.csv",
  );
});

test("the default range shows the newest activities", () => {
  const now = 1000 * DAY;
  const rangeOf = (firstSeen: number, lastSeen: number, newest = lastSeen) =>
    defaultRange({ firstSeen, lastSeen, newest }, now);
  expect(rangeOf(0, now - HOUR)).toBe("7d");
  expect(rangeOf(0, HOUR)).toBe("all");
  expect(rangeOf(0, 20 * DAY)).toEqual({ from: 13 * DAY + HOUR, to: 20 * DAY + HOUR });
  // One record from a sidecar whose clock is wrong does not drag the page into the future.
  expect(rangeOf(0, 2 * now, now - HOUR)).toBe("7d");
});

test("a record is indented as JSON.stringify would", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
    }),
    { seed: 1 },
  );
});
