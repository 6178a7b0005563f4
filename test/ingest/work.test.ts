import { afterEach, expect, it, vi } from "vitest";
import { readLog } from "../../src/ingest/read-log.ts";
import { Input } from "../../src/ingest/split/input.ts";
import { read, record, TIME } from "./fixtures.ts";

const SIZE = 64 * 1024;
const CSV = "a,_raw\n";
const LAST = record(1);

afterEach(() => vi.restoreAllMocks());

// Each broken record here opens inside the one before it, and can be followed to the end of the input.
it.each([
  ["CSV cells that reopen on each line", CSV, 'a","b\n'],
  ["the same with CR for a line ending", CSV, 'a","b\r'],
  ["CSV quotes that never close", CSV, '1,"x\n'],
  ["records between the cells of one CSV row", CSV, 'x,{"activityId":"a"}'],
  ["objects in objects", "", '{"activityId":'],
  ["the same, one a line", "", '{"activityId":\n'],
  ["wrappers in wrappers", "", '{"events":[\n'],
  ["a long list in a hundred objects", `${'{"activityId":\n'.repeat(100)}[`, "1,"],
  ["records in a hundred objects", `${'{"a":'.repeat(100)}[`, '{"activityId":"a"},'],
  ["Kubernetes pieces that never end", "", `${TIME} stdout P {"activityId":\n`],
])("damage is read a bounded number of times: %s", async (_, start, repeated) => {
  const noteRead = vi.spyOn(Input.prototype, "noteRead");
  const { activities } = await read(start, repeated.repeat(SIZE / repeated.length), `\n${LAST}\n`);
  expect(activities.map(({ text }) => text)).toContain(LAST);
  const bytesRead = noteRead.mock.calls.reduce((sum, [from, to]) => sum + to - from, 0);
  expect(bytesRead / SIZE).toBeGreaterThan(0.1);
  expect(bytesRead / SIZE).toBeLessThan(12);
});

it("other work has its turn while one piece of damaged input is read", async () => {
  let hasRun = false;
  async function* damaged() {
    setImmediate(() => {
      hasRun = true;
    });
    yield Buffer.from('{"'.repeat(SIZE));
  }
  await readLog(damaged())[Symbol.asyncIterator]().next();
  expect(hasRun).toBe(true);
});
