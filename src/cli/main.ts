#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { CommanderError } from "commander";
import { describeFailure, EXIT, UsageError } from "./failure.ts";
import { flush, say } from "./output/terminal.ts";
import { createProgram } from "./program.ts";

// This must be set before a command loads graphql, which otherwise spends time on checks meant for development.
process.env.NODE_ENV ??= "production";
// On a large machine the heap would grow to four times what is in use before it is collected.
setFlagsFromString("--heap-growing-percent=70");

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  } else {
    say(`error: ${describeFailure(error)}`);
    process.exitCode = error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
}
await flush();
// An input that is still open, such as a paused pipe, must not keep a finished command alive.
process.exit();
