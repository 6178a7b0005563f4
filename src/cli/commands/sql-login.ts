import type { Command } from "commander";
import { parsePort } from "../arguments.ts";
import { UsageError } from "../failure.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { formatFields } from "../output/fields.ts";
import { print, printJson, say } from "../output/terminal.ts";
import { sayIfStoreIsNew, withStore } from "../with-store.ts";

const DEFAULT_PORT = 54_320;

interface SqlLoginOptions {
  port?: number;
  closePort?: boolean;
  json?: boolean;
}

export function sqlLoginCommand(program: Command): void {
  program
    .command("sql-login")
    .summary("create a read-only SQL login, for Metabase or Superset")
    .description(
      "Create a login that can read the SQL views and nothing else, or give one a new password. " +
        "The embedded server then also listens on a loopback port.",
    )
    .argument("[name]", "the login's name")
    .option("--port <number>", `the embedded server's port (default: the one it has, else ${DEFAULT_PORT})`, parsePort)
    .option("--close-port", "create no login, and make the embedded server stop listening")
    .option("--json", "print the connection details as JSON")
    .addHelpText("after", examples("sql-login metabase", "sql-login --close-port"))
    .action((name: string | undefined, options: SqlLoginOptions, command: Command) =>
      (options.closePort ? closePort : createLogin)(name, options, command),
    );
}

async function createLogin(name: string | undefined, options: SqlLoginOptions, command: Command): Promise<void> {
  if (name === undefined) throw new UsageError("Give the login a name, as in `auditgraph sql-login metabase`.");
  const location = await locate(command);
  if ("databaseUrl" in location && options.port) throw new UsageError("--port is only for the embedded server.");
  const loopback = "dataDir" in location ? await openPort(location.dataDir, options.port) : undefined;

  const { Client } = await import("pg");
  const { createSqlLogin } = await import("../../store/access/sql-login.ts");
  const details = await withStore(location, async (store) => {
    const { password } = await createSqlLogin(store, name);
    // This client never connects. It only fills in the driver's defaults for what the URL leaves out.
    const { host, port, database } = new Client(store.connection);
    return { host, port, ...loopback, database, schema: "auditgraph_views", user: name, password };
  });
  await (options.json ? printJson(details) : print(formatFields(details)));
  say("Keep the password now: it cannot be shown again.");
  if (loopback) say("The embedded server answers only while an auditgraph command runs, such as `auditgraph serve`.");
}

async function openPort(dataDir: string, chosen: number | undefined): Promise<{ host: string; port: number }> {
  const { LOOPBACK, readPort } = await import("../../store/embedded/address.ts");
  const { openCluster } = await import("../../store/embedded/cluster.ts");
  const { enableSqlPort } = await import("../../store/embedded/index.ts");
  await sayIfStoreIsNew(dataDir);
  const port = chosen ?? (await readPort(await openCluster(dataDir))) ?? DEFAULT_PORT;
  await enableSqlPort(dataDir, port);
  return { host: LOOPBACK, port };
}

async function closePort(name: string | undefined, options: SqlLoginOptions, command: Command): Promise<void> {
  const location = await locate(command);
  if (name !== undefined || options.port) throw new UsageError("--close-port takes no name and no --port.");
  if ("databaseUrl" in location) throw new UsageError("--close-port is only for the embedded server.");
  const { disableSqlPort } = await import("../../store/embedded/index.ts");
  await sayIfStoreIsNew(location.dataDir);
  await disableSqlPort(location.dataDir);
  say("The embedded server listens on no port.");
}
