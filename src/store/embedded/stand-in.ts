import { spawn } from "node:child_process";
import { extname, join } from "node:path";
import type pg from "pg";
import { type Cluster, usesSocket } from "./cluster.ts";

/**
 * Arranges for leave-main.ts to run if this process dies without leaving, as when its terminal is closed. A shell
 * waits on a pipe from us: a line dismisses it, and the end of the pipe sets it off. Gives the function that dismisses.
 */
export function appointStandIn(cluster: Cluster, connection: pg.ClientConfig): () => void {
  if (!usesSocket) return () => {};
  const extension = extname(import.meta.filename);
  const node = [process.execPath, ...(extension === ".ts" ? ["--import", "tsx"] : [])];
  const leave = [...node, join(import.meta.dirname, `leave-main${extension}`), JSON.stringify({ cluster, connection })];
  const shell = spawn("/bin/sh", ["-c", 'read -r _ || exec "$@"', "sh", ...leave], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without it, the server merely runs on until the next holder leaves.
  shell.on("error", () => {}).unref();
  shell.stdin.on("error", () => {});
  return () => shell.stdin.end("\n");
}
