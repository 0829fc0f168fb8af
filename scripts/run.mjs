// What the scripts share for running other programs. Only Node's own modules may be used here:
// `npm start` and `npm test` load this file before anything is installed.
import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = resolve(fileURLToPath(new URL("..", import.meta.url)));

/** Where downloads are kept. Several clones can share one folder. */
export const cache = resolve(process.env.ITERATION_INSPECTOR_CACHE ?? join(root, ".cache"));

export const isWindows = process.platform === "win32";

/** Runs a program in this terminal and tells whether it succeeded. */
export function succeeds(command, args, options = {}) {
  // Windows starts npm.cmd and code.cmd only through a shell, which does no quoting of its own.
  const shell = isWindows && command !== process.execPath;
  const words = shell ? [command, ...args].map(quoted) : [command, ...args];
  const settings = { cwd: root, stdio: "inherit", shell, ...options };
  return spawnSync(words[0], words.slice(1), settings).status === 0;
}

function quoted(word) {
  return /[\s&()^]/.test(word) ? `"${word}"` : word;
}

export function run(command, args, options) {
  if (!succeeds(command, args, options)) throw new Error(`Failed: ${command} ${args.join(" ")}`);
}

export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findOnPath(name) {
  const endings = isWindows ? [".exe", ".cmd"] : [""];
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => endings.map((ending) => join(folder, name + ending)))
    .find(isExecutable);
}

/** Runs a script's work. A failure is one message, and Ctrl+C still runs the exit handlers. */
export async function main(work) {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(signal, () => process.exit(130));
  try {
    await work();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exit(1);
  }
}
