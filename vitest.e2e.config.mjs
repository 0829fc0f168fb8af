import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/e2e/**/*.test.ts"],
    globalSetup: "test/support/build-first.ts",
    // The files run one after another in one process, where they share a warm editor.
    fileParallelism: false,
    isolate: false,
    // Generous, because these only end a hung test: a slow machine must pass too.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: {
      poll: {
        timeout: Number(process.env.ITERATION_INSPECTOR_PATIENCE_MS ?? 120_000),
        interval: 200,
      },
    },
  },
});
