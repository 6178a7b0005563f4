import fc from "fast-check";
import { expect, test } from "vitest";
import { indentJson } from "../../src/dashboard/ui/format.ts";
import { DAY, defaultRange, HOUR } from "../../src/dashboard/view/range.ts";
import { parseView, viewUrl } from "../../src/dashboard/view/view.ts";

test("any value survives the URL, and so does the lack of one", () => {
  const value = fc.option(fc.string({ unit: "grapheme", minLength: 1 }));
  fc.assert(
    fc.property(value, value, (identity, label) => {
      const view = { ...parseView("?range=all&only=errors"), values: { identity, label } };
      expect(parseView(viewUrl(view))).toEqual(view);
    }),
    { seed: 1 },
  );
});

test.each(["?from=7&to=2023-01-01", "?from=2023-01-02&to=2023-01-01", "?range=constructor"])(
  "%s gives no range",
  (search) => expect(parseView(search).range).toBeUndefined(),
);

test("the default range shows the newest activities", () => {
  const now = 1000 * DAY;
  const rangeOf = (firstSeen: number, lastSeen: number, newest = lastSeen) =>
    defaultRange({ now, firstSeen, lastSeen, newest, canReadStatements: true });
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
