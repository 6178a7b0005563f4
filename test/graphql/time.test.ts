import { describe, expect, it } from "vitest";
import { counts, record, useApi } from "./support/setup.ts";

const HOUR = 3_600_000;

const hourly = (start: string, hours: number) =>
  Array.from({ length: hours }, (_, hour) => record(new Date(Date.parse(start) + hour * HOUR).toISOString()));

// One activity on every hour of five days around each of New York's changes of 2026.
const api = useApi([...hourly("2026-03-06T00:00:00Z", 120), ...hourly("2026-10-30T00:00:00Z", 120)]);

describe.each([true, false])("time (rollups: %s)", (useRollups) => {
  const query = (source: string) => api.query(source, {}, { useRollups });

  async function buckets(from: string, to: string, args: string) {
    const data = await query(
      `{ timeseries(filter: { from: "${from}", to: "${to}" }, ${args}) { time stats { count } } }`,
    );
    return data.timeseries.map(({ time, stats }) => `${time.slice(5, 16)} ${stats.count}`);
  }

  it("gives the day of the spring change 23 hours", async () => {
    expect(
      await buckets("2026-03-07T05:00:00Z", "2026-03-10T04:00:00Z", 'interval: "1d", timeZone: "America/New_York"'),
    ).toEqual(["03-07T05:00 24", "03-08T05:00 23", "03-09T04:00 24"]);
  });

  it("gives the day of the autumn change 25 hours", async () => {
    expect(
      await buckets("2026-10-31T04:00:00Z", "2026-11-03T05:00:00Z", 'interval: "1d", timeZone: "America/New_York"'),
    ).toEqual(["10-31T04:00 24", "11-01T04:00 25", "11-02T05:00 24"]);
  });

  it("keeps 24h a fixed length across a change", async () => {
    expect(
      await buckets("2026-10-31T04:00:00Z", "2026-11-03T04:00:00Z", 'interval: "24h", timeZone: "America/New_York"'),
    ).toEqual(["10-31T04:00 24", "11-01T04:00 24", "11-02T04:00 24"]);
  });

  it("makes two buckets of the repeated hour, but one hour of the day", async () => {
    const [from, to] = ["2026-11-01T05:00:00Z", "2026-11-01T08:00:00Z"];
    expect(await buckets(from, to, 'interval: "1h", timeZone: "America/New_York"')).toEqual([
      "11-01T05:00 1",
      "11-01T06:00 1",
      "11-01T07:00 1",
    ]);
    const { breakdown } = await query(`{
      breakdown(filter: { from: "${from}", to: "${to}" }, by: [HOUR_OF_DAY], timeZone: "America/New_York") { name stats { count } }
    }`);
    expect(counts(breakdown)).toEqual(["01: 2", "02: 1"]);
  });

  it("starts days and hours at a quarter past in a zone at +05:45", async () => {
    expect(await buckets("2026-03-07", "2026-03-08", 'interval: "1d", timeZone: "Asia/Kathmandu"')).toEqual([
      "03-06T18:15 19",
      "03-07T18:15 5",
    ]);
    expect(await buckets("2026-03-07", "2026-03-07T01:30:00Z", 'interval: "1h", timeZone: "Asia/Kathmandu"')).toEqual([
      "03-06T23:15 1",
      "03-07T00:15 1",
      "03-07T01:15 0",
    ]);
  });

  it("starts weeks on Monday and months on the first, and includes the empty ones", async () => {
    expect(await buckets("2026-03-04", "2026-03-17", 'interval: "1w"')).toEqual([
      "03-02T00:00 72",
      "03-09T00:00 48",
      "03-16T00:00 0",
    ]);
    expect(await buckets("2026-09-15", "2026-11-02", 'interval: "1mo"')).toEqual([
      "09-01T00:00 0",
      "10-01T00:00 48",
      "11-01T00:00 24",
    ]);
  });

  it("shifts by the calendar of the zone", async () => {
    const filter = '{ from: "2026-11-02T05:00:00Z", to: "2026-11-03T05:00:00Z" }';
    const data = await query(`{
      local: stats(filter: ${filter}, shift: "1d", timeZone: "America/New_York") { count firstSeen }
      utc: stats(filter: ${filter}, shift: "1d") { count firstSeen }
    }`);
    expect(data).toEqual({
      local: { count: 25, firstSeen: "2026-11-01T04:00:00.000Z" },
      utc: { count: 24, firstSeen: "2026-11-01T05:00:00.000Z" },
    });
  });

  it.each(["2026-03-06T00:10:00Z", "2026-03-06T07:00:00Z", "2026-03-09", "2026-04-05", "2027-03-06", "2060-01-01"])(
    "chooses an interval that gives a readable number of buckets up to %s",
    async (to) => {
      const { length } = await buckets("2026-03-06", to, "");
      expect(length).toBeGreaterThan(10);
      expect(length).toBeLessThanOrEqual(210);
    },
  );
});

describe("DateTime", () => {
  it.each([
    "2026-03-07",
    "2026-03-07T05:45:00+05:45",
    "2026-03-06T23:00:00.000000001Z",
    "2026-03-06 19:00:00 -0500 EST",
    Date.UTC(2026, 2, 7),
    String(Date.UTC(2026, 2, 7)),
  ])("is read from %s, inline and as a variable", async (from) => {
    const data = await api.query(
      `query ($from: DateTime) {
        inline: stats(filter: { from: ${JSON.stringify(from)} }) { firstSeen }
        variable: stats(filter: { from: $from }) { firstSeen }
      }`,
      { from },
    );
    const expected = { firstSeen: "2026-03-07T00:00:00.000Z" };
    expect(data).toEqual({ inline: expected, variable: expected });
  });

  it("takes `now` as one instant for a whole request", async () => {
    const { inline, variable } = await api.query(
      `query ($from: DateTime) {
        inline: timeseries(filter: { from: "now-1s", to: "now" }, interval: 1) { time }
        variable: timeseries(filter: { from: $from, to: "now" }, interval: 1) { time }
      }`,
      { from: "now-1s" },
    );
    expect(inline.length).toBeOneOf([1000, 1001]);
    expect(variable).toEqual(inline);
  });
});
