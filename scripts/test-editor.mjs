// npm run test:editor [-- PATTERN] and npm run test:desktop: one API suite, in either VS Code.
import { parseArgs } from "node:util";
import { isWindows, main } from "./run.mjs";
import { build } from "./set-up.mjs";
import { runSuite } from "./vscode/run-suite.mjs";

await main(async () => {
  const options = {
    desktop: { type: "boolean", default: isWindows },
    module: { type: "string", default: "test/editor/index.ts" },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  process.env.TEST_PATTERN = positionals.join(" ");
  build();
  await runSuite(values.module, values);
});
