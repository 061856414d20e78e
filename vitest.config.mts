import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "slow" ? "test/slow/**/*.slow.ts" : "test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Most tests start real compilers.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
  },
}));
