import { expect, test } from "vitest";
import { RecentMap } from "../../src/model/recent-map.ts";

test("keeps what stays in use, and drops the rest", () => {
  const map = new RecentMap(1);
  map.set("used", 1);
  map.set("forgotten", 2);
  for (let filler = 0; filler < 30; filler++) {
    map.set(String(filler).padEnd(100_000), filler);
    expect(map.get("used")).toBe(1);
  }
  expect(map.get("forgotten")).toBeUndefined();
});
