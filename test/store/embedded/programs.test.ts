import { chmod, mkdir, rm, writeFile } from "node:fs/promises";
import { delimiter, dirname, join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { isNpmCopy } from "../../../src/store/embedded/npm-copy.ts";
import { findPrograms } from "../../../src/store/embedded/programs.ts";
import { privateFolder } from "./support.ts";

/** A major version that no machine has, so that only the folders of a test can match it. */
const RARE = 77;

/** Programs that do nothing but print a version. */
async function programsOf(version: string, folder?: string) {
  folder ??= await privateFolder();
  await mkdir(folder, { recursive: true });
  for (const name of ["initdb", "postgres", "pg_ctl"]) {
    await writeFile(join(folder, name), `#!/bin/sh\necho "${name} (PostgreSQL) ${version}"\n`, { mode: 0o755 });
  }
  return folder;
}

const pathOf = (...folders: string[]) => ({ PATH: folders.join(delimiter) });
const choose = async (env, needs = {}) => dirname((await findPrograms({ account: {}, ...needs }, env)).postgres);

describe.skipIf(process.platform === "win32")("the programs that run", () => {
  test("are those of the setting, and else the first supported release on PATH", async () => {
    const [old, beta, clientOnly, broken, relatively, good, newer] = await Promise.all(
      ["14.9", "18beta1", "18.1", "18.1", "18.1", "16.4 (Homebrew)", "18.1"].map((version) => programsOf(version)),
    );
    await rm(join(clientOnly, "postgres"));
    await chmod(join(broken, "postgres"), 0o644);
    const env = pathOf(old, beta, clientOnly, broken, relative(".", relatively), good, newer);
    expect(await choose(env)).toBe(good);
    expect(await choose({ ...env, AUDITGRAPH_POSTGRES_BIN: newer })).toBe(newer);
    expect(isNpmCopy(await choose({ ...env, AUDITGRAPH_POSTGRES_BIN: "npm" }))).toBe(true);
  });

  test("have the major version that made the data folder", async () => {
    const [other, same] = [await programsOf("18.1"), await programsOf(`${RARE}.1`)];
    expect(await choose(pathOf(other, same), { dataVersion: RARE })).toBe(same);
    expect(await choose(pathOf(other), { dataVersion: RARE, lastUsed: same })).toBe(same);
    await expect(choose(pathOf(other), { dataVersion: RARE })).rejects.toThrow(
      /is from PostgreSQL 77, which was not found .* has 18\. Install that PostgreSQL, or set AUDITGRAPH_POSTGRES_BIN/,
    );
  });

  test.for([
    ["HOMEBREW_PREFIX", `opt/postgresql@${RARE}/bin`],
    ["CONDA_PREFIX", "bin"],
    ["HOME", "miniforge3/envs/databases/bin"],
  ])("are found under %s, in %s", async ([variable, path]) => {
    const prefix = await privateFolder();
    const folder = await programsOf(`${RARE}.1`, join(prefix, path));
    expect(await choose({ [variable]: prefix }, { dataVersion: RARE })).toBe(folder);
  });

  test("are never others than those of the setting", async () => {
    const env = pathOf(await programsOf("18.1"));
    await expect(choose({ ...env, AUDITGRAPH_POSTGRES_BIN: await privateFolder() })).rejects.toThrow(
      /AUDITGRAPH_POSTGRES_BIN is .*, which cannot be used: there is no .*initdb/,
    );
    await expect(
      choose({ ...env, AUDITGRAPH_POSTGRES_BIN: await programsOf("16.4") }, { dataVersion: 18 }),
    ).rejects.toThrow("holds PostgreSQL 16, but this data folder needs 18");
  });
});
