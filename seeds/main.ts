import { pipeline } from "node:stream/promises";
import { Command, InvalidArgumentError } from "commander";
import { type GenerateOptions, generateLogs } from "./generate.ts";

function numberThat(isValid: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    if (!isValid(Number(text))) throw new InvalidArgumentError(`Expected ${expected}.`);
    return Number(text);
  };
}

function date(text: string): Date {
  if (!(Date.parse(text) > 0)) throw new InvalidArgumentError("Expected a time such as 2026-01-31T00:00:00Z.");
  return new Date(text);
}

function* chunks(records: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const record of records) {
    chunk += `${record}\n`;
    if (chunk.length < 2 ** 16) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

const whole = numberThat((value) => Number.isSafeInteger(value) && value > 0, "a whole number above 0");
const positive = numberThat((value) => value > 0 && value <= 10_000, "a number above 0, up to 10000");
const share = numberThat((value) => value >= 0 && value <= 1, "a number from 0 to 1");

const options = new Command("seeds")
  .description("Writes made-up Cyral logs to standard output, as JSON Lines.")
  .option("--count <n>", "records", whole, 100_000)
  .option(
    "--seed <n>",
    "with --end, the same seed gives the same bytes",
    numberThat(Number.isInteger, "a whole number"),
  )
  .option("--days <n>", "how far back the logs reach", positive)
  .option("--end <time>", "when the logs end (default: now)", date)
  .option("--users <n>", "people", whole)
  .option("--services <n>", "service accounts", whole)
  .option("--repos <n>", "databases", whole)
  .option("--human-share <fraction>", "the share of records that come from people", share)
  .option("--habits", "add trace comments, long lists, brief connections, end customers and a shipper's fields")
  .option("--incidents", "end with the records of three incidents")
  .parse()
  .opts<GenerateOptions>();

await pipeline(chunks(generateLogs(options)), process.stdout).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error; // a reader such as `head` has had enough
});
