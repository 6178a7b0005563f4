import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { mkdir, mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "vite";
import { packageRoot } from "../../src/store/db/package-root.ts";

/** A new folder inside the package, from which compiled code finds its dependencies and migrations. */
export async function createBuildFolder(): Promise<string> {
  const cache = join(packageRoot, ".cache");
  await mkdir(cache, { recursive: true });
  return mkdtemp(join(cache, "test-build-"));
}

/** Compiles the source module by module, as it is shipped, but without checking types. */
export async function compileInto(folder: string): Promise<void> {
  const args = ["node_modules/typescript/bin/tsc", "--noCheck", "--noResolve", "--outDir", folder];
  await promisify(execFile)(process.execPath, args, { cwd: packageRoot });
}

/**
 * Bundles the programs that tests start, each under the name of its file. Tests start hundreds of commands, and each
 * would otherwise spend half of its time on finding and loading modules.
 */
export async function bundleInto(folder: string): Promise<void> {
  const source = join(packageRoot, "src");
  const programs = readdirSync(source, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("main.ts"))
    .map((path) => join(source, path));
  await build({
    configFile: false,
    root: packageRoot,
    logLevel: "warn",
    // GraphiQL is megabytes of text in one module, so bundling it gains nothing.
    ssr: { noExternal: true, external: ["@graphql-yoga/render-graphiql"] },
    build: {
      ssr: true,
      outDir: folder,
      rolldownOptions: {
        input: [...programs, join(packageRoot, "test/store/embedded/holder.ts")],
        // All in one folder, because a module looks beside itself for the thread or process that it starts.
        output: { chunkFileNames: "[name]-[hash].js" },
      },
    },
  });
}
