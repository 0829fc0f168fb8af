// The API suite. It runs inside VS Code's extension host, served or on the desktop.
import Mocha from "mocha";
import * as vscode from "vscode";
import { closeEverything } from "./support";

/** Mocha's own reporters write to a terminal, which the extension host does not have. */
function report(runner: Mocha.Runner): void {
  runner.on("pass", (test) => console.log(`  ok      ${test.fullTitle()} (${test.duration} ms)`));
  runner.on("fail", (test, error) => console.log(`  FAILED  ${test.fullTitle()}\n${error.stack}`));
}

export async function run(): Promise<void> {
  await vscode.commands.executeCommand("workbench.action.closeSidebar");
  const mocha = new Mocha({
    // Generous, because this only ends a hung test.
    timeout: 300_000,
    grep: process.env.TEST_PATTERN || undefined,
    failZero: true,
    forbidPending: true,
    reporter: report,
    rootHooks: { afterEach: closeEverything },
  });
  mocha.suite.emit("pre-require", globalThis, "suite", mocha);
  await import("./diagnostics.test");
  await import("./hovers.test");
  await import("./fixes.test");
  await import("./file-forms.test");
  await import("./inspect.test");
  await import("./imports.test");
  await import("./embedded.test");
  await import("./workspace.test");
  await import("./slow-file.test");

  const { passes, failures } = await new Promise<Mocha.Stats>((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats!));
  });
  console.log(`  ${passes} passed, ${failures} failed`);
  if (failures > 0 || passes === 0) throw new Error("The API suite did not pass.");
}
