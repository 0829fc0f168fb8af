import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/unit/**/*.test.ts"],
    globalSetup: "test/support/build-first.ts",
    // Some tests run Ruby's compiler on their own thread. The product's worker has 64 MB of stack.
    execArgv: ["--stack-size=4000"],
    // Generous, because these only end a hung test: speed is shown in the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
