import { createRequire } from "node:module";
import { Command } from "commander";
import { demoCommand } from "./commands/demo.ts";
import { distributeCommand } from "./commands/distribute.ts";
import { exportCommand } from "./commands/export.ts";
import { findingsCommand } from "./commands/findings.ts";
import { importCommand } from "./commands/import.ts";
import { pruneCommand } from "./commands/prune.ts";
import { queryCommand } from "./commands/query.ts";
import { rebuildCommand } from "./commands/rebuild.ts";
import { rejectsCommand } from "./commands/rejects.ts";
import { schemaCommand } from "./commands/schema.ts";
import { serveCommand } from "./commands/serve.ts";
import { sqlLoginCommand } from "./commands/sql-login.ts";
import { statusCommand } from "./commands/status.ts";
import { tokenCommand } from "./commands/token.ts";
import { examples } from "./help.ts";
import { locationOptions } from "./location.ts";
import { defineNavigator } from "./navigator.ts";

// Each command imports the database driver, GraphQL and the server only when it runs, so that the others start quickly.
const COMMANDS = [
  demoCommand,
  importCommand,
  serveCommand,
  findingsCommand,
  queryCommand,
  schemaCommand,
  exportCommand,
  rejectsCommand,
  statusCommand,
  tokenCommand,
  sqlLoginCommand,
  pruneCommand,
  rebuildCommand,
  distributeCommand,
];

export function createProgram(): Command {
  const { version, description } = createRequire(import.meta.url)("auditgraph/package.json");
  const program = new Command("auditgraph")
    .description(description)
    .version(version)
    .exitOverride()
    .hook("preAction", defineNavigator)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see the usage and an example.")
    .addHelpText("after", examples("demo", "import logs/", "query '{ stats { count } }'", "serve"));
  for (const option of locationOptions()) program.addOption(option);
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}
