import { pathToFileURL } from "node:url";
import { chooseCommand } from "./choose-command.js";
import { build, command, install, isBuildStale } from "./steps.js";

const parentPid = process.ppid;
install();
if (isBuildStale()) build();

// npm runs this script through a shell, and sends SIGTERM to that shell. Debian's shell exits without passing it on,
// so a change of parent is taken as the signal.
const watch = setInterval(() => {
  if (process.ppid === parentPid) return;
  clearInterval(watch);
  process.kill(process.pid, "SIGTERM");
}, 200).unref();

// The command runs in this same process, in the folder where npm was called.
const args = process.argv.slice(2);
process.argv = [process.execPath, command, chooseCommand(args), ...args];
process.chdir(process.env.INIT_CWD ?? ".");
await import(pathToFileURL(command).href);
