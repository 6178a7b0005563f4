import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { inject, onTestFinished, vi } from "vitest";

export const MAIN = join(inject("buildFolder"), "main.js");

// The developer's own store and settings must never reach a test. NODE_ENV is vitest's, which a user would not have.
// Node.js would read the extra certificates at every start, and no test needs them.
const INHERITED = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(DATABASE_URL|PORT|NODE_ENV|NODE_EXTRA_CA_CERTS|AUDITGRAPH_.*)$/.test(name),
  ),
);

export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 90_000, interval: 50 });
}

/** A process that is stopped when its test ends. */
export class Running {
  stdout = "";
  stderr = "";
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<{ status: number | null; stdout: string; stderr: string }>;

  constructor(program: string, args: string[], cwd: string, env: Record<string, string | undefined>) {
    this.child = spawn(program, args, { cwd, env: { ...INHERITED, ...env } });
    this.child.stdin.on("error", () => {});
    for (const name of ["stdout", "stderr"] as const) {
      this.child[name].setEncoding("utf8").on("data", (text) => {
        this[name] += text;
      });
    }
    this.ended = once(this.child, "close").then(([status]) => ({ status, stdout: this.stdout, stderr: this.stderr }));
    onTestFinished(async () => void (await this.stop()));
  }

  stop(signal: NodeJS.Signals = "SIGTERM") {
    this.child.kill(signal);
    return this.ended;
  }

  /** Waits for the output, and fails at once if the process ends without it. */
  async says(pattern: RegExp): Promise<string> {
    const find = () => pattern.exec(`${this.stdout}\n${this.stderr}`)?.[0];
    let isOver = false;
    void this.ended.then(() => {
      isOver = true;
    });
    await vi.waitUntil(() => find() || isOver, { timeout: 90_000, interval: 50 });
    const found = find();
    if (!found) throw new Error(`It ended without saying ${pattern}:\n${this.stdout}\n${this.stderr}`);
    return found;
  }

  address(): Promise<string> {
    return this.says(/http:\/\/127\.0\.0\.1:\d+(?=\/)/);
  }
}
