import { afterAll, afterEach, beforeAll } from "vitest";
import { replaceWorkspace, startWorkbench, type StartOptions } from "./start";
import type { Workbench } from "./workbench";

let shared: Promise<Workbench> | undefined;

/**
 * The one warm VS Code that all files of tests share, with no editor open and with just these files
 * in its workspace. It ends with the process.
 */
export async function sharedWorkbench(options: StartOptions): Promise<Workbench> {
  if (!shared) process.once("SIGTERM", exit);
  const vscode = await (shared ??= startWorkbench({ files: {} }));
  await vscode.closeEditors();
  await replaceWorkspace(vscode, options);
  return vscode;
}

/** Vitest ends its worker by a signal and disables `process.exit`, so no clean-up would run. */
function exit(signal: NodeJS.Signals): void {
  process.emit("exit", 0);
  process.kill(process.pid, signal);
}

/** A VS Code for a file of tests. A test that fails leaves a screenshot; each ends with no editor open. */
export function useWorkbench(given: StartOptions | (() => StartOptions)): () => Workbench {
  let vscode: Workbench;
  let isOwn = false;
  beforeAll(async () => {
    const options = typeof given === "function" ? given() : given;
    isOwn = options.vsix !== undefined || options.restricted === true || options.isOwn === true;
    vscode = await (isOwn ? startWorkbench(options) : sharedWorkbench(options));
  });
  afterEach(() => vscode.closeEditors());
  // These hooks run last to first.
  photographFailures(() => vscode);
  afterAll(() => (isOwn ? vscode?.close() : undefined));
  return () => vscode;
}

export function photographFailures(workbench: () => Workbench): void {
  afterEach(async ({ task }) => {
    if (task.result?.state === "fail")
      await workbench().screenshot(`failed-${task.name.replace(/\W+/g, "-")}`);
  });
}
