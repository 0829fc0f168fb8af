// Runs a module that exports `run()` inside VS Code's extension host, beside the extension.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../run.mjs";
import { launchBrowser } from "./browser.mjs";
import { serve, writeUserSettings } from "./serve.mjs";

const OLDEST_VSCODE = "1.100.3";
const HUNG_AFTER_MS = 45 * 60_000;

/** Other extensions' diagnostics would only be noise, and nobody sees what the window draws. */
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.reduceMotion": "on",
  "workbench.statusBar.visible": false,
  "workbench.activityBar.location": "hidden",
  "workbench.layoutControl.enabled": false,
  "window.commandCenter": false,
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.cursorBlinking": "solid",
  "explorer.autoReveal": false,
  "problems.decorations.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "javascript.validate.enable": false,
  "typescript.validate.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "typescript.tsserver.useSyntaxServer": "always",
};

/** Rejects if the module's `run` does. The workspace is new, and has two empty folders. */
export async function runSuite(entryPoint, { desktop = false } = {}) {
  // VS Code hands a module its API according to the extension whose folder holds it.
  const suite = join(root, ".cache/suite/index.js");
  await build({
    entryPoints: [join(root, entryPoint)],
    outfile: suite,
    bundle: true,
    platform: "node",
    packages: "external",
    logLevel: "warning",
  });
  const home = realpathSync(mkdtempSync(join(tmpdir(), "iteration-inspector-")));
  const places = {
    suite,
    workspace: join(home, "a.code-workspace"),
    profile: join(home, "profile"),
  };
  const folders = [{ path: "first" }, { path: "second" }];
  for (const { path } of folders) mkdirSync(join(home, path));
  writeFileSync(places.workspace, JSON.stringify({ folders }));
  writeUserSettings(places.profile, SETTINGS);
  try {
    await (desktop ? runOnDesktop(places) : runServed(places));
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function runOnDesktop({ suite, workspace, profile }) {
  const { runTests } = await import("@vscode/test-electron");
  await runTests({
    version: OLDEST_VSCODE,
    extensionDevelopmentPath: root,
    extensionTestsPath: suite,
    launchArgs: [workspace, "--disable-extensions", "--user-data-dir", join(profile, "user")],
  });
}

async function runServed({ suite, workspace, profile }) {
  const server = await serve({ profile });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const workbenchLog = [];
    let exit;
    const status = new Promise((resolve) => (exit = resolve));
    setTimeout(exit, HUNG_AFTER_MS, "it did not end").unref();
    page.on("crash", () => exit("the browser crashed"));
    await page.exposeFunction("codeAutomationExit", exit);
    await page.exposeFunction("codeAutomationLog", (_level, args) => {
      // The suite indents what it prints. The rest is the workbench's, and of use only on failure.
      const line = args.join(" ");
      if (line.startsWith("  ")) console.log(line);
      else workbenchLog.push(line);
    });
    const payload = { extensionDevelopmentPath: root, extensionTestsPath: suite };
    await page.goto(server.address(workspace, payload), { timeout: 180_000 });
    if ((await status) === 0) return;
    throw new Error([...workbenchLog.slice(-10), `The suite failed (${await status}).`].join("\n"));
  } finally {
    await browser.close();
    await server.stop();
  }
}
