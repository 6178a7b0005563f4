import { defineConfig } from "vitest/config";
import project from "../vitest.config.ts";

export default defineConfig({
  resolve: project.resolve,
  test: {
    include: [".ci/acceptance/*.test.ts"],
    maxWorkers: project.test?.maxWorkers,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
