// These run in a fresh clone, so they use nothing but Node.js.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const command = join(root, "dist/src/cli/main.js");

/** Installs a package's locked dependencies, unless they are all there. */
export function install(folder = root) {
  const read = (file) => (existsSync(join(folder, file)) ? JSON.parse(readFileSync(join(folder, file), "utf8")) : {});
  const installed = read("node_modules/.package-lock.json").packages ?? {};
  const locked = Object.entries(read("package-lock.json").packages);
  if (locked.every(([path, { version, optional }]) => !path || optional || installed[path]?.version === version))
    return;

  console.error("Installing dependencies");
  // These override the options that an outer `npm install --global --omit=dev` passes down in the environment.
  const options = ["--global=false", "--dry-run=false", "--include=dev", "--include=optional", "--prefix", folder];
  npm(["install", "--no-save", "--ignore-scripts", "--no-audit", "--no-fund", ...options], folder);
}

export function build() {
  console.error("Building auditgraph");
  rmSync(join(root, "dist"), { recursive: true, force: true });
  node(["node_modules/typescript/bin/tsc"]);
  chmodSync(command, 0o755);
  node(["node_modules/vite/bin/vite.js", "build", "src/dashboard", "--logLevel", "warn"]);
}

export function isBuildStale() {
  const modifiedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const pathsIn = (folder) => [
    folder,
    ...readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)),
  ];
  const built = Math.min(modifiedAt("dist/src/cli/main.js"), modifiedAt("dist/dashboard/index.html"));
  return [...pathsIn("src"), ...pathsIn("seeds"), "package-lock.json", "tsconfig.json"].some(
    (path) => modifiedAt(path) > built,
  );
}

function npm(args, cwd) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) node([cli, ...args], cwd);
  else run("npm", args, cwd);
}

function node(args, cwd = root) {
  run(process.execPath, args, cwd);
}

/** All output goes to standard error, so that standard output holds only the results of the command. */
function run(program, args, cwd) {
  const { status, error } = spawnSync(program, args, { cwd, stdio: ["ignore", 2, 2] });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}
