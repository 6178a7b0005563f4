import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { text } from "node:stream/consumers";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { readLog } from "../../src/ingest/read-log.ts";
import { followSources } from "../../src/ingest/sources/follow.ts";
import { listSources } from "../../src/ingest/sources/sources.ts";
import { lines, records } from "./fixtures.ts";

const [A, B, C, D] = records(4) as [string, string, string, string];
let folder: string;
const at = (name: string) => join(folder, name);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "auditgraph-sources-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

describe("listSources", () => {
  it("finds each file of nested folders once, in order", async () => {
    mkdirSync(at("b/c"), { recursive: true });
    for (const name of ["z.log", "b/c/000000.gz", "a.log", ".DS_Store"]) writeFileSync(at(name), name);
    symlinkSync(folder, at("b/loop"));
    symlinkSync(at("gone"), at("dead"));

    const sources = await listSources([folder, at("a.log")]);
    expect(sources.map(({ name, size }) => [relative(folder, name), size])).toEqual([
      ["a.log", 5],
      ["b/c/000000.gz", 13],
      ["z.log", 5],
    ]);
    expect(await text(sources[0].open())).toBe("a.log");
  });

  it("takes - for standard input", async () => {
    expect(await listSources(["-", "-"])).toMatchObject([{ name: "standard input", size: undefined }]);
  });

  it("names a path that is missing", async () => {
    await expect(listSources([at("gone")])).rejects.toThrow(at("gone"));
  });
});

describe("followSources", () => {
  function follow(path: string) {
    const controller = new AbortController();
    const found: string[] = [];
    const done = (async () => {
      const readers = [];
      for await (const source of followSources([path], controller.signal)) {
        const read = async () => {
          for await (const items of readLog(source.open())) {
            found.push(...items.map((item) => (item.kind === "activity" ? item.text : item.kind)));
          }
        };
        readers.push(read());
      }
      await Promise.all(readers);
    })();
    const stop = () => {
      controller.abort();
      return done;
    };
    onTestFinished(stop);
    const sees = (...texts: string[]) =>
      vi.waitFor(() => expect(found.toSorted()).toEqual(texts.toSorted()), { timeout: 20_000 });
    return { sees, stop };
  }

  it("waits for the rest of a half-written line, and does not reject one when stopped", async () => {
    writeFileSync(at("a.log"), `${A}\n${B.slice(0, 50)}`);
    const { sees, stop } = follow(at("a.log"));
    await sees(A);
    appendFileSync(at("a.log"), `${B.slice(50)}\n${C.slice(0, 50)}`);
    await sees(A, B);
    await stop();
    await sees(A, B);
  });

  it.each(["a.log", "."])("reads both files of a rotation by renaming, each once (following %s)", async (path) => {
    writeFileSync(at("a.log"), lines([A]));
    const { sees } = follow(at(path));
    await sees(A);
    renameSync(at("a.log"), at("a.log.1"));
    appendFileSync(at("a.log.1"), lines([B]));
    await sees(A, B);
    writeFileSync(at("a.log"), lines([C]));
    await sees(A, B, C);
  });

  it("starts again when a file is truncated, even if it has grown past its old size", async () => {
    writeFileSync(at("a.log"), lines([A]));
    const { sees } = follow(at("a.log"));
    await sees(A);
    writeFileSync(at("a.log"), lines([B, C]));
    await sees(A, B, C);
    writeFileSync(at("a.log"), lines([D]));
    await sees(A, B, C, D);
  });

  it("finds new files in new folders", async () => {
    writeFileSync(at("a.log"), lines([A]));
    const { sees } = follow(folder);
    await sees(A);
    mkdirSync(at("pod"));
    writeFileSync(at("pod/0.log"), lines([B]));
    await sees(A, B);
  });

  it("follows more files than it keeps open", async () => {
    const openFiles = () => readdirSync("/dev/fd").length;
    const before = openFiles();
    const all = records(400);
    for (const [n, text] of all.slice(0, 200).entries()) writeFileSync(at(`${n}.log`), lines([text]));
    const { sees, stop } = follow(folder);
    await sees(...all.slice(0, 200));
    for (const [n, text] of all.slice(200).entries()) appendFileSync(at(`${n}.log`), lines([text]));
    await sees(...all);
    expect(openFiles() - before).toBeLessThan(80);
    await stop();
    expect(openFiles() - before).toBeLessThan(5);
  });

  it("names a path that is missing at the start", async () => {
    const sources = followSources([at("gone")], new AbortController().signal);
    await expect(sources[Symbol.asyncIterator]().next()).rejects.toThrow(at("gone"));
  });
});
