import { expect, onTestFinished, test, vi } from "vitest";
import { Turns } from "../../../src/store/embedded/turns.ts";

async function ask(count: number) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const turns = new Turns(1, 1000);
  const started = [];
  for (let index = 0; index < count; index++) turns.take().then((end) => started.push({ index, end }));
  await vi.advanceTimersByTimeAsync(0);
  return { turns, started };
}

test("questions past the number of turns wait, and start in the order asked", async () => {
  const { turns, started } = await ask(4);
  expect(turns.waitingCount).toBe(2);
  started[1].end();
  await vi.advanceTimersByTimeAsync(0);
  expect(started.map(({ index }) => index)).toEqual([0, 1, 2]);
});

test("a slow question gives up its turn, and only once", async () => {
  const { started } = await ask(6);
  await vi.advanceTimersByTimeAsync(1000);
  expect(started).toHaveLength(4);
  started[0].end();
  await vi.advanceTimersByTimeAsync(0);
  expect(started).toHaveLength(4);
});

test.each([
  [1, 1],
  [2, 1],
  [4, 3],
])("on %i cores, %i questions start while anything is written", async (cores, whileWriting) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const turns = new Turns(cores, 1000);
  const [endFirst, endSecond] = [turns.startWrite(), turns.startWrite()];
  for (let index = 0; index < 10; index++) turns.take();
  endFirst();
  expect(10 - turns.waitingCount).toBe(whileWriting);
  endSecond();
  expect(10 - turns.waitingCount).toBe(cores + 1);
});
