// The npm package code-server holds the real VS Code server and workbench, so a machine that
// reaches only a package registry can still run the editor.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cache, isWindows, run, succeeds } from "../run.mjs";

const VERSION = "4.100.3";
// The server's own copy would fetch its program from GitHub; this one ships it through npm.
const RIPGREP = "@vscode/ripgrep@1.18.0";
const VSCODE = "node_modules/code-server/lib/vscode";
const INSTALL = ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];

/** Installs the server if the cache lacks it, and gives the path of its entry point. */
export function installServer() {
  if (isWindows) {
    throw new Error(
      "The served editor cannot start on Windows. Install VS Code, with `code` on the PATH, and " +
        "run `npm start` with no options; or work inside WSL.",
    );
  }
  const home = join(cache, `code-server-${VERSION}`);
  if (!existsSync(home)) installInto(home);
  const modules = join(home, VSCODE, "node_modules");
  if (!existsSync(`${modules}.asar`)) {
    rmSync(`${modules}.asar`, { force: true });
    symlinkSync(modules, `${modules}.asar`, "junction");
  }
  return join(home, VSCODE, "out/server-main.js");
}

/** Works in a folder of its own, so that an interrupted install never passes for a whole one. */
function installInto(home) {
  console.log(`Installing VS Code's server (about 200 MB, once) in ${home}`);
  mkdirSync(cache, { recursive: true });
  const staging = mkdtempSync(`${home}.partial-`);
  try {
    writeFileSync(join(staging, "package.json"), '{ "private": true }\n');
    const vscode = join(staging, VSCODE);
    run("npm", [...INSTALL, "--loglevel=error", `code-server@${VERSION}`, RIPGREP], {
      cwd: staging,
    });
    for (const cwd of [vscode, join(vscode, "extensions")]) {
      run("npm", [...INSTALL, "--loglevel=error"], { cwd });
    }
    addFileSearch(staging);
    // This needs a compiler. Without it the editor works, but writes no log files.
    const rebuild = ["rebuild", "@vscode/spdlog", "native-watchdog"];
    if (!succeeds("npm", rebuild, { cwd: vscode, stdio: "ignore", timeout: 300_000 })) {
      console.log("Its native logger could not be compiled; the editor works without it.");
    }
    if (!existsSync(home)) renameSync(staging, home);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

function addFileSearch(staging) {
  const from = join(
    staging,
    `node_modules/@vscode/ripgrep-${process.platform}-${process.arch}/bin`,
  );
  const to = join(staging, VSCODE, "node_modules/@vscode/ripgrep/bin");
  if (existsSync(from)) cpSync(from, to, { recursive: true });
}
