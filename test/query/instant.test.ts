import { expect, test } from "vitest";
import { parseTimestamp } from "../../src/model/time.ts";
import { parseInterval, shiftBack } from "../../src/query/time/calendar.ts";
import { parseInstant } from "../../src/query/time/instant.ts";

// A Tuesday, two days after the clocks went forward in Paris, where it is already half past midnight.
const NOW = parseTimestamp("2026-03-30T22:30:15.5Z");

test.for([
  ["now", "2026-03-30T22:30:15.5Z"],
  ["now-90s", "2026-03-30T22:28:45.5Z"],
  ["now+1w", "2026-04-06T22:30:15.5Z"],
  ["now-1mo", "2026-02-28T22:30:15.5Z"],
  ["now-1y", "2025-03-30T22:30:15.5Z"],
  ["now/s", "2026-03-30T22:30:15Z"],
  ["now/m", "2026-03-30T22:30:00Z"],
  ["now/h", "2026-03-30T22:00:00Z"],
  ["now/h[Asia/Kathmandu]", "2026-03-30T22:15:00Z"],
  ["now/d", "2026-03-30T00:00:00Z"],
  ["now/d[Europe/Paris]", "2026-03-30T22:00:00Z"],
  ["now/d+9h[Europe/Paris]", "2026-03-31T07:00:00Z"],
  ["now-3d[Europe/Paris]", "2026-03-27T23:30:15.5Z"],
  ["now-72h[Europe/Paris]", "2026-03-27T22:30:15.5Z"],
  ["now-1w/w", "2026-03-23T00:00:00Z"],
  ["now/mo[Europe/Paris]", "2026-02-28T23:00:00Z"],
  ["now/y", "2026-01-01T00:00:00Z"],
  ["2026-10-15", "2026-10-15T00:00:00Z"],
  ["2026-10-15[America/Chicago]", "2026-10-15T05:00:00Z"],
  ["2026-10-15T08:30", "2026-10-15T08:30:00Z"],
  ["2026-10-15 08:30:01.000000002[America/Chicago]", "2026-10-15T13:30:01.000000002Z"],
  ["2026-03-29T02:30[Europe/Paris]", "2026-03-29T01:30:00Z"],
  ["2026-10-25T02:30[Europe/Paris]", "2026-10-25T00:30:00Z"],
  ["2026-10-25T02:30:00+01:00[Europe/Paris]", "2026-10-25T01:30:00Z"],
  ["2026-03-29[Asia/Beirut]", "2026-03-28T22:00:00Z"],
  ["20260401", "2026-04-01T00:00:00Z"],
  [20260401, "2026-04-01T00:00:00Z"],
  ["20260401[Asia/Tokyo]", "2026-03-31T15:00:00Z"],
  [86_400_000, "1970-01-02T00:00:00Z"],
  [1_740_830_400, "2025-03-01T12:00:00Z"],
  ["1740830400.25", "2025-03-01T12:00:00.25Z"],
  [1_740_830_400_000, "2025-03-01T12:00:00Z"],
  ["1740830400000.000001", "2025-03-01T12:00:00.000000001Z"],
])("the instant %j is %s", ([value, instant]) => expect(parseInstant(value, NOW)).toBe(parseTimestamp(instant)));

test.for([
  "yesterday",
  "now-1q",
  "now/",
  "now-999999999999y",
  "2025-02-30",
  "2025-02-03T25:00",
  "2025-02-03[UTC",
  "1740830400000000000",
  true,
  Number.POSITIVE_INFINITY,
])("%s is refused", (value) => expect(() => parseInstant(value, NOW)).toThrow(/^The time is .* but must be RFC 3339/));

test("an unknown zone is named", () => expect(() => parseInstant("now/d[Mars/Olympus]", NOW)).toThrow("Mars/Olympus"));

test.for([
  ["2026-04-30T23:59:59.999Z", "1mo", "UTC", "2026-03-31T23:59:59.999Z"],
  ["2026-04-30T23:59:59Z", "1mo", "UTC", "2026-03-31T23:59:59Z"],
  ["2026-04-30T23:59:58.999Z", "1mo", "UTC", "2026-03-30T23:59:58.999Z"],
  ["2026-03-31T23:59:59.999Z", "1mo", "UTC", "2026-02-28T23:59:59.999Z"],
  ["2025-02-28T23:59:59.999Z", "12mo", "UTC", "2024-02-29T23:59:59.999Z"],
  ["2026-04-30T23:59:59.999+02:00", "3mo", "Europe/Paris", "2026-01-31T23:59:59.999+01:00"],
  ["2026-04-30T23:59:59.999Z", "1w", "UTC", "2026-04-23T23:59:59.999Z"],
])("%s shifted by %s in %s is %s", ([time, by, timeZone, shifted]) =>
  expect(shiftBack(parseTimestamp(time), parseInterval(by), timeZone)).toBe(parseTimestamp(shifted)),
);
