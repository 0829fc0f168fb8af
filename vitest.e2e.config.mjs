import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/e2e/**/*.test.ts"],
    globalSetup: "test/support/build-first.ts",
    // One editor keeps about one core busy. The files of a worker share its warm editor.
    maxWorkers: 2,
    isolate: false,
    // Generous, because these only end a hung test: a slow machine must pass too.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: {
      poll: {
        timeout: Number(process.env.ITERATION_INSPECTOR_PATIENCE_MS ?? 120_000),
        interval: 100,
      },
    },
  },
});
