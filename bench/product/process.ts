import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../dist/src/cli/main.js", import.meta.url));
const SOME_REJECTED = 3;

/** The built command, on the embedded server in `dataDir`. */
export function start(
  dataDir: string,
  args: string[],
  stdio: StdioOptions = ["ignore", "pipe", "inherit"],
): ChildProcess {
  if (!existsSync(COMMAND)) throw new Error(`${COMMAND} is missing. Run \`npm run build\` first.`);
  const child = spawn(process.execPath, [COMMAND, ...args, "--data-dir", dataDir], { stdio });
  const stop = (): boolean => child.kill();
  process.once("exit", stop);
  return child.once("close", () => process.off("exit", stop));
}

/** Waits for success, and gives the standard output. */
export async function finish(child: ChildProcess): Promise<string> {
  const output = child.stdout?.toArray();
  const [status] = await once(child, "close");
  if (status !== 0 && status !== SOME_REJECTED)
    throw new Error(`auditgraph ${child.spawnargs[2]} ended with status ${status}.`);
  return Buffer.concat((await output) ?? []).toString();
}

/** Resident bytes, now (VmRSS) or at their highest (VmHWM). Only Linux tells them. */
export function memoryOf(child: ChildProcess, field: "VmRSS" | "VmHWM"): number | undefined {
  try {
    const kilobytes = new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1];
    return kilobytes ? Number(kilobytes) * 1024 : undefined;
  } catch {
    return undefined;
  }
}
