import { spawn } from "node:child_process";
import { extname, join } from "node:path";
import type pg from "pg";
import { type Cluster, usesSocket } from "./cluster.ts";

/**
 * Runs watchdog-main.ts if this process dies while it holds the server, as when its terminal is closed. A shell reads
 * a pipe from us: it exits on a line, and runs the script if the pipe closes first. Gives the function that cancels it.
 */
export function startWatchdog(cluster: Cluster, connection: pg.ClientConfig): () => void {
  if (!usesSocket) return () => {};
  const extension = extname(import.meta.filename);
  const node = [process.execPath, ...(extension === ".ts" ? ["--import", "tsx"] : [])];
  const script = [
    ...node,
    join(import.meta.dirname, `watchdog-main${extension}`),
    JSON.stringify({ cluster, connection }),
  ];
  const shell = spawn("/bin/sh", ["-c", 'read -r _ || exec "$@"', "sh", ...script], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without it, the server merely runs on until the next holder leaves.
  shell.on("error", () => {}).unref();
  shell.stdin.on("error", () => {});
  return () => shell.stdin.end("\n");
}
