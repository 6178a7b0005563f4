export const TICK = Symbol("tick");
const TICK_MS = 1000;

/** The same items, with a `TICK` among them about once a second, whether they flow or pause. */
export async function* withTicks<T>(items: AsyncIterable<T>): AsyncGenerator<T | typeof TICK> {
  const iterator = items[Symbol.asyncIterator]();
  let isDue = false;
  let wake = (): void => {};
  const timer = setInterval(() => {
    isDue = true;
    wake();
  }, TICK_MS).unref();
  try {
    for (;;) {
      let hasArrived = false;
      const next = iterator.next();
      const arrive = (): void => {
        hasArrived = true;
        wake();
      };
      next.then(arrive, arrive);
      while (!hasArrived || isDue) {
        if (!isDue) {
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
        }
        if (!isDue) continue;
        isDue = false;
        yield TICK;
      }
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  } finally {
    clearInterval(timer);
    // Not awaited, because a source that has paused answers only when it goes on.
    iterator.return?.().catch(() => {});
  }
}
