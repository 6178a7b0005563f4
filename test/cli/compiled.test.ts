// Other tests start a bundle, which would hide an import that Node.js itself cannot resolve.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { compileInto } from "../support/compile.ts";
import { Running } from "./support/process.ts";
import { sampleLogs } from "./support/records.ts";
import { Sandbox } from "./support/sandbox.ts";

const folder = join(inject("buildFolder"), "compiled");
beforeAll(() => compileInto(folder));

test("Node.js can load every module as it is shipped", async () => {
  const modules = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /(?<!main)\.js$/.test(path),
  );
  expect(modules).toContain(join("src/store/store.js"));
  const script = `for (const path of ${JSON.stringify(modules)}) await import("./" + path);`;
  const loading = new Running(process.execPath, ["--input-type=module", "--eval", script], folder, {});
  expect(await loading.ended).toMatchObject({ status: 0, stderr: "" });
});

test("the shipped modules import in a thread, serve and answer", async () => {
  const box = await Sandbox.embedded();
  const start = (...args: string[]) =>
    new Running(process.execPath, [join(folder, "src/cli/main.js"), ...args], box.folder, box.env);
  const query = "{ stats { count } }";
  const expected = { data: { stats: { count: 2500 } } };

  const server = start("serve", box.write("a.log", sampleLogs(2500)));
  const response = await fetch(`${await server.address()}/graphql?${new URLSearchParams({ query })}`);
  expect(await response.json()).toEqual(expected);
  expect(JSON.parse((await start("query", query).ended).stdout)).toEqual(expected);
  expect(await server.stop()).toMatchObject({ status: 0 });
});
