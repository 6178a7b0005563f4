import { EXIT } from "./failure.ts";

// Under npm one Ctrl-C arrives twice: from the terminal, and again from npm.
const DUPLICATE_SIGNAL_MS = 1000;

/** Aborts on Ctrl-C or SIGTERM, so that work in flight can finish. A second signal ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const interrupt = (): void => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > DUPLICATE_SIGNAL_MS) process.exit(EXIT.failed);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
