import type { Source } from "../../ingest/sources/sources.ts";
import { formatBytes, formatCount } from "../output/format.ts";

export interface ProgressBar {
  advance(bytes: number): void;
  stop(): void;
}

const REDRAW_MS = 200;

/** A bar on a terminal, and nothing elsewhere. Input of unknown size gets the counts alone. */
export async function showProgress(sources: Source[], countRecords: () => number): Promise<ProgressBar> {
  if (!process.stderr.isTTY) return { advance: () => {}, stop: () => {} };
  const { SingleBar, Presets } = await import("cli-progress");
  const total = sources.reduce((sum, source) => sum + (source.size ?? Number.NaN), 0);
  const counts = "{records} records, {read}";
  const format = total > 0 ? `{bar} {percentage}%  ${counts}, {eta_formatted} left` : counts;
  const bar = new SingleBar({ format, barsize: 24, etaBuffer: 50, clearOnComplete: true }, Presets.shades_classic);

  let read = 0;
  const payload = (): object => ({ records: formatCount(countRecords()), read: formatBytes(read) });
  bar.start(total || 1, 0, payload());
  const timer = setInterval(() => bar.update(read, payload()), REDRAW_MS);
  return {
    advance: (bytes) => {
      read += bytes;
    },
    stop: () => {
      clearInterval(timer);
      bar.stop();
    },
  };
}
