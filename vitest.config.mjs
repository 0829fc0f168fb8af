import { defineConfig } from "vitest/config";

const RUBY_ENGINE_TESTS = "test/unit/ruby/*.test.ts";
// Generous, because these only end a hung test: speed is shown in the benchmarks.
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    // By default, one core would be left idle.
    maxWorkers: "100%",
    globalSetup: "test/support/build-first.ts",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/unit/**/*.test.ts"],
          exclude: [RUBY_ENGINE_TESTS],
          ...timeouts,
        },
      },
      {
        test: {
          name: "ruby",
          include: [RUBY_ENGINE_TESTS],
          // These run Ruby's compiler on their own thread. The product's worker has 64 MB of stack.
          execArgv: ["--stack-size=6000"],
          ...timeouts,
        },
      },
    ],
  },
});
