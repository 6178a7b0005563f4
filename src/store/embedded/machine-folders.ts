import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";

const CONDA_BIN = process.platform === "win32" ? join("Library", "bin") : "bin";
const CONDA_HOMES = ["miniforge3", "mambaforge", "miniconda3", "anaconda3", "micromamba", ".conda"];

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** Where the packages of one major version go: Debian, Red Hat, Homebrew, Postgres.app, and the Windows installer. */
function packageFolders(version: number, env: NodeJS.ProcessEnv): string[] {
  if (process.platform === "win32") {
    return env.ProgramFiles ? [join(env.ProgramFiles, "PostgreSQL", String(version), "bin")] : [];
  }
  return [
    `/usr/lib/postgresql/${version}/bin`,
    `/usr/pgsql-${version}/bin`,
    ...[env.HOMEBREW_PREFIX, "/opt/homebrew", "/usr/local"].flatMap((prefix) =>
      prefix ? join(prefix, "opt", `postgresql@${version}`, "bin") : [],
    ),
    `/Applications/Postgres.app/Contents/Versions/${version}/bin`,
  ];
}

/** The active environment, and then each installation with its environments. */
function condaFolders(env: NodeJS.ProcessEnv): string[] {
  const homes = CONDA_HOMES.map((name) => join(env.HOME ?? homedir(), name));
  const roots = [env.MAMBA_ROOT_PREFIX ?? [], ...homes, "/opt/conda"].flat();
  const prefixes = [env.CONDA_PREFIX ?? [], ...roots.map((root) => [root, ...subfolders(join(root, "envs"))])].flat();
  return prefixes.map((prefix) => join(prefix, CONDA_BIN));
}

/** The folders in which the machine may have PostgreSQL's programs, in the order to try them. */
export function machineProgramFolders(versions: number[], env: NodeJS.ProcessEnv): string[] {
  return [
    ...(env.PATH ?? "").split(delimiter),
    ...versions.flatMap((version) => packageFolders(version, env)),
    ...condaFolders(env),
    // A relative entry would run whatever the working folder holds.
  ].filter((folder) => isAbsolute(folder));
}
