import { defineConfig } from "vitest/config";

export default defineConfig({
  // Vite would take the ES build of graphql while its libraries get the CommonJS one, and two copies do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Generous, so that only a hang fails on a loaded machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    teardownTimeout: 60_000,
  },
});
