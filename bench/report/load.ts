import type { Outage } from "../load/restart.ts";
import { type Attempt, CLIENTS, INGEST, RECORDS_A_SECOND, type Traffic } from "../load/traffic.ts";
import { median, percentile } from "../measure.ts";
import { figure, section } from "./markdown.ts";

// The first quarter is left for the heap and the caches to settle.
const MAX_MEMORY_GROWTH = 1.2;

interface LoadRun {
  seconds: number;
  traffic: Traffic;
  outage: Outage;
  /** The server's resident bytes, sampled evenly. */
  memory: number[];
  /** Activities in the store at the start, and how many more at the end. */
  before: number;
  stored: number;
}

export function reportLoad({ seconds, traffic, outage, memory, before, stored }: LoadRun): {
  report: string;
  isPassed: boolean;
} {
  const outside = traffic.attempts.filter(({ start, end }) => end < outage.start || start > outage.end);
  const failures = outside.filter(({ error }) => error);
  const quarter = (index: number): number =>
    median(memory.slice((memory.length * index) / 4, (memory.length * (index + 1)) / 4)) / 1e6;
  const sent = seconds * RECORDS_A_SECOND;

  const checks: [what: string, found: string, holds: boolean][] = [
    [
      "Every record is acknowledged",
      `${figure(traffic.acknowledged)} of ${figure(sent)}`,
      traffic.acknowledged === sent,
    ],
    ["Every acknowledged record is stored once", `${figure(stored)} stored`, stored === traffic.acknowledged],
    [
      "No request fails outside the restart",
      `${failures.length} of ${figure(outside.length)} failed`,
      failures.length === 0,
    ],
    [
      "Memory is flat: the last quarter is within 20% of the second",
      `${[0, 1, 2, 3].map((index) => figure(quarter(index))).join(", ")} MB`,
      quarter(3) <= quarter(1) * MAX_MEMORY_GROWTH,
    ],
  ];
  const answered = outside.filter(({ error }) => !error);
  const latencies = [
    latencyRow(
      "All questions",
      answered.filter(({ name }) => name !== INGEST),
      seconds,
    ),
    latencyRow(
      INGEST,
      answered.filter(({ name }) => name === INGEST),
      seconds,
    ),
  ];
  const report = [
    `## ${CLIENTS} clients and ${figure(RECORDS_A_SECOND)} records a second for ${seconds} s, on top of ${figure(before)} records\n\n`,
    `The restart took ${figure((outage.end - outage.start) / 1000, 1)} s.\n\n`,
    section(
      "Latency outside the restart, in ms",
      ["", "Requests", "A second", "Median", "p95", "p99", "Longest"],
      latencies,
    ),
    section(
      "Checks",
      ["", "Found", "Holds"],
      checks.map(([what, found, holds]) => [what, found, holds ? "yes" : "**no**"]),
    ),
    ...failures
      .slice(0, 5)
      .map(({ name, start, error }) => `- ${name}, at ${figure((start - traffic.start) / 1000, 1)} s: ${error}\n`),
  ];
  return { report: report.join(""), isPassed: checks.every(([, , holds]) => holds) };
}

function latencyRow(name: string, attempts: Attempt[], seconds: number): string[] {
  const times = attempts.map(({ start, end }) => end - start);
  return [
    name,
    figure(times.length),
    figure(times.length / seconds, 1),
    ...[50, 95, 99, 100].map((p) => figure(percentile(times, p))),
  ];
}
