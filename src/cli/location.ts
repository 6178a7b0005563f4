import { type Command, Option } from "commander";
import type { StoreLocation } from "../store/store.ts";
import { UsageError } from "./failure.ts";

interface LocationOptions {
  databaseUrl?: string;
  dataDir?: string;
}

export function locationOptions(): Option[] {
  return [
    new Option("--database-url <url>", "use your own PostgreSQL, not the embedded one").env("DATABASE_URL"),
    new Option("--data-dir <folder>", "where the embedded PostgreSQL keeps its data").env("AUDITGRAPH_DATA_DIR"),
  ];
}

/** Which store the command uses. A flag overrides the environment, where DATABASE_URL overrides the data folder. */
export async function locate(command: Command): Promise<StoreLocation> {
  const options = command.optsWithGlobals<LocationOptions>();
  const isGivenAsFlag = (name: keyof LocationOptions): boolean =>
    command.getOptionValueSourceWithGlobals(name) === "cli";
  if (isGivenAsFlag("databaseUrl") && isGivenAsFlag("dataDir"))
    throw new UsageError("Give --database-url or --data-dir, not both.");
  // An unset shell variable must not send a command to the default store.
  if (isGivenAsFlag("databaseUrl") && !options.databaseUrl) throw new UsageError("--database-url is empty.");
  if (isGivenAsFlag("dataDir") && !options.dataDir) throw new UsageError("--data-dir is empty.");

  if (!options.databaseUrl || isGivenAsFlag("dataDir")) return { dataDir: await locateDataDir(command) };
  if (!/^(postgres(ql)?|socket):/.test(options.databaseUrl)) {
    throw new UsageError("The database URL must look like postgres://user:password@host:5432/database.");
  }
  return { databaseUrl: options.databaseUrl };
}

export async function locateDataDir(command: Command): Promise<string> {
  const { defaultDataDir } = await import("../store/embedded/index.ts");
  return command.optsWithGlobals<LocationOptions>().dataDir || defaultDataDir();
}

/** Text that is safe to print. It leaves out a URL's password, and its parameters, which can hold one too. */
export function describeLocation(location: StoreLocation): string {
  if ("dataDir" in location) return location.dataDir;
  const url = URL.parse(location.databaseUrl);
  if (!url?.host) return "the database given by its URL";
  return `${url.protocol}//${url.username && `${url.username}@`}${url.host}${url.pathname.replace(/.*@/s, "/")}`;
}
