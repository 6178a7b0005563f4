import { pathToFileURL } from "node:url";
import { chooseCommand } from "./choose-command.js";
import { build, command, install, isBuildStale } from "./steps.js";

const shell = process.ppid;
install();
if (isBuildStale()) build();

// npm passes SIGTERM to the shell between us, and Debian's dies of it without passing it on.
const watch = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(watch);
  process.kill(process.pid, "SIGTERM");
}, 200).unref();

// The command runs in this very process, in the folder where npm was called.
const args = process.argv.slice(2);
process.argv = [process.execPath, command, chooseCommand(args), ...args];
process.chdir(process.env.INIT_CWD ?? ".");
await import(pathToFileURL(command).href);
