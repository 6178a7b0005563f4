import type { Command } from "commander";
import { describe, expect, test } from "vitest";
import { generateLogs } from "../../seeds/generate.ts";
import { createProgram } from "../../src/cli/program.ts";
import { tryPort } from "../../src/store/embedded/address.ts";
import { copyEmptyStore, copyStore } from "../support/data-folder.ts";
import { commandsIn, PAGES, readPage, shellBlocks } from "./support/documents.ts";
import { Sandbox } from "./support/sandbox.ts";

const program = createProgram();
const commands = [program, ...program.commands.flatMap((command) => [command, ...command.commands])];
const logs = [...generateLogs({ count: 300, days: 2 })];

const withoutQuoted = (command: string) => command.replace(/'[^']*'/g, "''").replace(/ #.*/, "");

/** Only a lone auditgraph command that stays inside the sandbox is run: no other program, host, variable or folder. */
function isSelfContained(command: string): boolean {
  const bare = withoutQuoted(command);
  return bare.startsWith("auditgraph ") && !/[|;&$`~]|\.\.|[\s=<>"]\/|--database-url|--host|\bdistribute\b/.test(bare);
}

function examplesOf(command: Command): string[] {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help.match(/(?<=^ {2})auditgraph .*/gm) ?? [];
}

function expectKnownWords(command: string): void {
  for (const [, rest] of withoutQuoted(command).matchAll(/(?:^|[\s(])auditgraph ([^|)]*)/g)) {
    const [name, subcommand] = rest.split(/\s+/);
    const parent = name.startsWith("-") ? program : program.commands.find((each) => each.name() === name);
    const found = parent?.commands.find((each) => each.name() === subcommand) ?? parent;
    expect(found, command).toBeDefined();
    const flags = ["--help", ...[...program.options, ...(found?.options ?? [])].map((option) => option.long)];
    for (const flag of rest.match(/(?<=\s)--[\w-]+/g) ?? []) expect(flags, command).toContain(flag);
  }
}

/** Runs the commands in order on one store. Those that never end are stopped once they are seen to work. */
async function runAll(all: string[]): Promise<void> {
  for (const command of all) expectKnownWords(command);
  const runnable = all.filter(isSelfContained);
  if (runnable.length === 0) return;

  const box = await Sandbox.withoutStore();
  const path = box.write("logs/activity.log", logs);
  await copyStore(box.dataDir, "documented", async (dataDir) => {
    await copyEmptyStore(dataDir);
    await box.output("import", "--data-dir", dataDir, path);
  });
  await box.open(); // keeps the server running between commands
  box.write("my-logs/activity.log", logs);
  for (const command of runnable) {
    if (command.includes("--data-dir copy")) continue; // made by the line before it, in backup.test.ts
    if (/^auditgraph demo( --port \d+)?$/.test(withoutQuoted(command).trim())) continue; // slow, and run by serve.test.ts
    const isServer = /^auditgraph (serve|demo)\b/.test(command) && !command.includes("--help");
    const port = isServer ? " --port 0" : /sql-login \w/.test(command) ? ` --port ${await tryPort(0)}` : "";
    const isFollower = command.includes("--follow");
    if (isFollower) box.write("logs/no-time.log", ['{"activityId":"shows that it is reading"}']);

    const running = box.shell(`exec ${command.replace(/ +#[^']*$/, "")}${port}`);
    running.child.stdin.end();
    if (isServer) await running.address();
    if (isFollower) await running.says(/no-time\.log:1: rejected/);
    const { status, stderr } = await (isServer || isFollower ? running.stop() : running.ended);
    expect(status, `${command}\n${stderr}`).toBe(isFollower ? 3 : 0);
    if (isFollower) box.write("logs/no-time.log", logs.slice(0, 1));
  }
}

describe("the commands in", { timeout: 300_000 }, () => {
  const pages = PAGES.map((page) => ({ page, all: shellBlocks(readPage(page)).flatMap(commandsIn) }));
  const withCommands = pages.filter(({ all }) => all.some((command) => /^auditgraph /.test(command)));

  test.for(withCommands)("$page work", ({ all }) => runAll(all));

  test("--help work, and every command has some", async () => {
    for (const command of commands) expect(examplesOf(command), command.name()).not.toEqual([]);
    await runAll([...new Set(commands.flatMap(examplesOf))]);
  });
});

test("the command line page names every command and option, or the page of its settings does", () => {
  const manual = ["cli", "operations", "security"].map((page) => readPage(`docs/${page}.md`)).join();
  const words = commands.flatMap((command) => [command.name(), ...command.options.map((option) => option.long ?? "")]);
  expect(words.filter((word) => !manual.includes(word) && word !== "--version")).toEqual([]);
});
