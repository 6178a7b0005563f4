import { describe, expect, test } from "vitest";
import { readTime } from "../../src/model/activity.ts";
import { parseRecord } from "../../src/model/json-text.ts";
import { ceilTo, floorTo, parseGoDuration, parseTimestamp } from "../../src/model/time.ts";

const NOON = 1_740_830_400_000_000_000n; // 2025-03-01T12:00:00Z

describe("a timestamp", () => {
  test.for([
    ["2025-03-01T12:00:00Z", NOON],
    ["2025-03-01t12:00:00z", NOON],
    ["2025-03-01T17:45:00+05:45", NOON],
    ["2025-03-01 12:00:00.000000001 +0000 UTC", NOON + 1n],
    ["2025-03-01 08:30:00.5 -0330 NST m=+0.0042", NOON + 500_000_000n],
    ["2025-03-01T12:00:00.1234567899Z", NOON + 123_456_789n],
    ["2025-03-01T11:59:60Z", NOON],
    ["2024-02-29T00:00:00Z", 1_709_164_800_000_000_000n],
    ["1969-12-31T23:59:59.75Z", -250_000_000n],
  ])("%s is read to the nanosecond", ([text, nanos]) => expect(parseTimestamp(text)).toBe(nanos));

  test.for([
    "",
    "2025-03-01",
    "2025-03-01T12:00:00",
    "2025-02-29T12:00:00Z",
    "2025-04-31T12:00:00Z",
    "2025-13-01T12:00:00Z",
    "2025-03-01T24:00:00Z",
    "2025-03-01T12:00:00+24:00",
  ])("%j is not one", (text) => expect(parseTimestamp(text)).toBeNull());
});

test.for([
  ['{"activityTime":"2025-03-01T12:00:00Z","activityTimeNanos":1,"time":"2020-01-01T00:00:00Z"}', NOON],
  ['{"activityTimeNanos":1740830400000000001,"time":"2020-01-01T00:00:00Z"}', NOON + 1n],
  ['{"activityTimeNanos":"1740830400000000001"}', NOON + 1n],
  ['{"activityTimeNanos":1.740830400000000001e18}', NOON + 1n],
  ['{"activityTime":"0001-01-01 00:00:00 +0000 UTC","activityTimeNanos":-1,"time":"2025-03-01T12:00:00Z"}', NOON],
  ['{"activityTime":"1970-01-01T00:00:00Z"}', 0n],
  ['{"activityTime":"2200-12-31T23:59:59.999999999Z"}', 7_289_654_399_999_999_999n],
  ['{"activityTime":"2201-01-01T00:00:00Z"}', null],
  ['{"activityTime":1740830400000,"activityTimeNanos":true,"time":{}}', null],
])("the time of %s is its first usable one", ([json, nanos]) => expect(readTime(parseRecord(json))).toBe(nanos));

test.for([
  ["0", 0],
  ["0s", 0],
  ["17ns", 17],
  ["1.5us", 1500],
  ["1.5\u00b5s", 1500],
  ["1.5\u03bcs", 1500],
  ["1.005ms", 1_005_000],
  [".5s", 500_000_000],
  ["1h2m3.5s", 3_723_500_000_000],
  ["-2m", -120_000_000_000],
  ["", null],
  ["-", null],
  ["12", null],
  ["1d", null],
  ["1s later", null],
])("the duration %j is %s nanoseconds", ([text, nanos]) => expect(parseGoDuration(text)).toBe(nanos));

test.for([
  [11n, 10n, 20n],
  [10n, 10n, 10n],
  [-1n, -10n, 0n],
])("%s rounds down to %s and up to %s", ([time, floor, ceiling]) => {
  expect([floorTo(time, 10n), ceilTo(time, 10n)]).toEqual([floor, ceiling]);
});
