// npm test: all set-up, then every check. One failure does not hide the others.
import { isWindows, main, succeeds } from "./run.mjs";
import { installDependencies } from "./set-up.mjs";
import { installServer } from "./vscode/install.mjs";

const CHECKS = [
  "lint",
  "layers",
  "dead-code",
  "format:check",
  "typecheck",
  "test:unit",
  "test:editor",
  "test:e2e",
];

await main(async () => {
  installDependencies();
  if (!isWindows) {
    // This module needs a dependency, so it cannot be imported sooner.
    const { ensureBrowser } = await import("./vscode/browser.mjs");
    ensureBrowser();
    installServer();
  }

  const results = CHECKS.filter((name) => !isWindows || name !== "test:e2e").map((name) => {
    const start = Date.now();
    const passed = succeeds("npm", ["run", name]);
    return { name, passed, seconds: Math.round((Date.now() - start) / 1000) };
  });
  console.log();
  for (const { name, passed, seconds } of results) {
    console.log(`${passed ? "passed" : "FAILED"}  ${name} (${seconds} s)`);
  }
  if (isWindows) console.log("not run test:e2e (the served editor cannot start on Windows)");
  if (results.some(({ passed }) => !passed)) process.exitCode = 1;
});
