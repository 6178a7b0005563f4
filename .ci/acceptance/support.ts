import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const SHARED = resolve(ROOT, "../shared");

/** A user's shell: none of what npm and vitest add to the environment. */
export const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV$|NODE_PATH$|INIT_CWD$)/.test(name),
  ),
);

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "auditgraph-ci-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Gives the standard output, and throws unless the exit status is 0. */
export async function run(program, args, options = {}) {
  return (await promisify(execFile)(program, args, { env: ENV, maxBuffer: 2 ** 28, ...options })).stdout;
}

/** Starts a server, and waits for the address that it prints. */
export async function startServing(program, args, options = {}) {
  const child = spawn(program, [...args, "--port", "0"], {
    env: ENV,
    stdio: ["ignore", "pipe", "inherit"],
    ...options,
  });
  const closed = once(child, "close"); // every process that has its standard output has ended
  const stop = async () => {
    child.kill();
    await closed;
  };
  onTestFinished(stop);
  for await (const line of createInterface(child.stdout)) {
    const [url] = /http:\/\/[^/\s]+/.exec(line) ?? [];
    if (!url) continue;
    child.stdout.resume();
    return { url, stop, query: (source, variables?, operationName?) => post(url, source, variables, operationName) };
  }
  throw new Error(`${program} ${args.join(" ")} ended without printing an address.`);
}

async function post(url, query, variables, operationName) {
  const body = JSON.stringify({ query, variables, operationName });
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
  });
  const { data, errors } = await response.json();
  expect(errors, operationName).toBeUndefined();
  return data;
}

/** The command, on a new data folder. */
export function freshCommand(program = join(ROOT, "dist/src/cli/main.js")) {
  const cwd = scratchFolder();
  const location = ["--data-dir", join(cwd, "data")];
  const command = (...args) => run(program, [...args, ...location], { cwd });
  return {
    run: command,
    import: async (path) => JSON.parse(await command("import", "--json", path)),
    query: async (source) => JSON.parse(await command("query", "--format", "json", source)).data,
    start: (...args) => startServing(program, [...args, ...location], { cwd }),
  };
}

export async function expectPages(url) {
  expect(await (await fetch(`${url}/graphql`, { headers: { accept: "text/html" } })).text()).toContain("GraphiQL");
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text());
  expect((await fetch(new URL(script, url))).headers.get("content-type")).toContain("javascript");
}
