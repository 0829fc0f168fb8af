import { randomUUID } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "../../../scripts/run.mjs";
import { launchBrowser } from "../../../scripts/vscode/browser.mjs";
import { installExtension, serve, writeUserSettings } from "../../../scripts/vscode/serve.mjs";
import { DISCARD, PATIENCE_MS, Workbench } from "./workbench";

export interface StartOptions {
  /** The workspace's files, by relative path. */
  files: Record<string, string | Uint8Array>;
  settings?: Record<string, unknown>;
  /** Installs this package, where by default the checkout is loaded as under F5. */
  vsix?: string;
  restricted?: boolean;
  /** For tests that would leave a shared editor changed, as by adding a folder to its workspace. */
  isOwn?: boolean;
  viewport?: { width: number; height: number };
  reducedMotion?: boolean;
}

const VIEWPORT = { width: 1400, height: 900 };

/** Nothing pops up, and nothing rewrites what a test types. */
export const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "breadcrumbs.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.stickyScroll.enabled": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off", comments: "off", strings: "off" },
  "editor.suggestOnTriggerCharacters": false,
  "editor.parameterHints.enabled": false,
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.autoSurround": "never",
  "editor.cursorBlinking": "solid",
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  "javascript.validate.enable": false,
  "typescript.validate.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "typescript.tsserver.useSyntaxServer": "always",
  "security.workspace.trust.startupPrompt": "never",
};

/** A clean VS Code with the extension, on a new workspace. Call `close` when done. */
export async function startWorkbench(options: StartOptions): Promise<Workbench> {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "iteration-inspector-")));
  const folder = join(home, "workspace");
  const profile = join(home, "profile");
  mkdirSync(folder);
  writeFiles(folder, options.files);
  writeUserSettings(profile, { ...QUIET_SETTINGS, ...options.settings }, [DISCARD]);
  if (options.vsix) installExtension(profile, options.vsix);

  const server = await serve({ profile, asksForTrust: options.restricted });
  const browser = await launchBrowser();
  const removeHome = () => rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  process.once("exit", removeHome);
  const close = async () => {
    await browser.close();
    await server.stop();
    removeHome();
  };
  try {
    const page = await browser.newPage({
      viewport: options.viewport ?? VIEWPORT,
      reducedMotion: options.reducedMotion ? "reduce" : "no-preference",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(server.address(folder, options.vsix ? {} : { extensionDevelopmentPath: root }));
    const workbench = new Workbench(page, folder, close);
    await workbench.ready();
    return workbench;
  } catch (error) {
    await close();
    throw error;
  }
}

/** Gives a running VS Code other files and settings, and waits until it has taken them up. */
export async function replaceWorkspace(vscode: Workbench, options: StartOptions): Promise<void> {
  const { page, folder } = vscode;
  for (const name of readdirSync(folder))
    if (name !== ".vscode") rmSync(join(folder, name), { recursive: true });
  // The window's title shows when the settings have arrived.
  const title = randomUUID();
  const settings = { ...options.settings, "window.title": title };
  writeFiles(folder, { ...options.files, ".vscode/settings.json": JSON.stringify(settings) });
  await page.setViewportSize(options.viewport ?? VIEWPORT);
  await page.emulateMedia({ reducedMotion: options.reducedMotion ? "reduce" : "no-preference" });
  await page.waitForFunction((title) => document.title.includes(title), title);
}

function writeFiles(folder: string, files: StartOptions["files"]): void {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}
