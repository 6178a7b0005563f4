import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { SlowFirstSequencer } from "./test/support/sequencer.ts";

export default defineConfig({
  // Vite would take the ES build of graphql while its libraries get the CommonJS one, and two copies do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Tests often wait for a server or a timer, so one worker more than there are cores keeps them all busy.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    sequence: { sequencer: SlowFirstSequencer },
    // A worker loads the source once for all its files. So a test must undo what it changes in a module or a global.
    isolate: false,
    restoreMocks: true,
    // Generous, so that only a hang fails on a loaded machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    teardownTimeout: 60_000,
  },
});
