import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { generateLogs } from "../seeds/generate.ts";
import type { Workspace } from "./workspace.ts";

// The 30 days before this hold the autumn clock changes of Paris and New York.
const GENERATED = { seed: 1, days: 30, end: new Date("2026-11-14T00:00:00Z") };
const LINES_PER_WRITE = 500;

/** The logs as a user has them. */
export async function inputLogs(workspace: Workspace): Promise<string> {
  const { input } = workspace;
  if ("file" in input) return input.file;
  return workspace.keep("logs.ndjson", (path) =>
    writeLines(path, generateLogs({ ...GENERATED, count: input.records, days: input.days, habits: input.habits })),
  );
}

/** Logs in which nothing repeats: each record has its own statement shape, user and token. */
export function unrepeatingLogs(workspace: Workspace, count: number): Promise<string> {
  function* lines(): Iterable<string> {
    let serial = 0;
    for (const line of generateLogs({ ...GENERATED, count })) {
      const name = `u${(serial++).toString(36)}`;
      const record = JSON.parse(line);
      record.identity = { ...record.identity, endUser: name, endUserEmail: `${name}@example.test` };
      record.request = {
        ...record.request,
        statement: `SELECT id, ${name}_total FROM reports.${name} WHERE region = 'north'`,
        userConfigParameters: { "request.jwt": Buffer.from(name.repeat(40)).toString("base64url") },
      };
      yield JSON.stringify(record);
    }
  }
  return workspace.keep(`unrepeating-${count}.ndjson`, (path) => writeLines(path, lines()));
}

export function* inBatches(lines: Iterable<string>, size: number): Iterable<string> {
  const batch: string[] = [];
  for (const line of lines) if (batch.push(`${line}\n`) === size) yield batch.splice(0).join("");
  if (batch.length > 0) yield batch.join("");
}

function writeLines(path: string, lines: Iterable<string>): Promise<void> {
  return pipeline(inBatches(lines, LINES_PER_WRITE), createWriteStream(path));
}
