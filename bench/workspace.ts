import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { note } from "./measure.ts";
import type { Results } from "./results.ts";

/** So many generated records, or the user's own file. */
export type Input = { records: number; days: number; habits: boolean } | { file: string };

function folderName(input: Input): string {
  if ("file" in input) return input.file.replace(/\W+/g, "-").slice(-100).replace(/^-/, "");
  return `${input.records}-over-${input.days}-days${input.habits ? "-with-habits" : ""}`;
}

function titleOf(input: Input): string {
  if ("file" in input) return basename(input.file);
  return `${input.records.toLocaleString("en-US")} ${input.habits ? "with habits" : "tidy"}`;
}

function readResults(folder: string): Results {
  const path = join(folder, "results.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
}

export function readAllResults(workDir: string): Results[] {
  const folders = existsSync(workDir) ? readdirSync(workDir).sort() : [];
  return folders.map((name) => readResults(join(workDir, name))).filter(({ title }) => title);
}

/** The folder that keeps everything made from one input: the logs, each contender's data, and the results. */
export class Workspace {
  readonly input: Input;
  readonly folder: string;

  constructor(workDir: string, input: Input) {
    this.input = input;
    this.folder = join(workDir, folderName(input));
  }

  path(name: string): string {
    mkdirSync(this.folder, { recursive: true });
    return join(this.folder, name);
  }

  /** Makes a file or a folder, unless an earlier run finished making it. */
  async keep(name: string, make: (path: string) => Promise<unknown>): Promise<string> {
    const [path, mark] = [this.path(name), this.path(`${name}.done`)];
    if (existsSync(path) && existsSync(mark)) return path;
    await this.discard(name);
    note(`making ${path}`);
    await make(path);
    writeFileSync(mark, "");
    return path;
  }

  async keepJson<T>(name: string, make: () => Promise<T>): Promise<T> {
    const path = await this.keep(name, async (path) => writeFileSync(path, JSON.stringify(await make())));
    return JSON.parse(readFileSync(path, "utf8"));
  }

  async discard(name: string): Promise<void> {
    for (const each of [`${name}.done`, name]) await rm(this.path(each), { recursive: true, force: true });
  }

  get results(): Results {
    return readResults(this.folder);
  }

  save(results: Results): void {
    const all = { ...this.results, ...results, title: titleOf(this.input) };
    writeFileSync(this.path("results.json"), JSON.stringify(all, null, 2));
  }
}
