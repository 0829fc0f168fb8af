import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { nodeVersionProblem } from "./node-version.mjs";
import { root, run } from "./run.mjs";

/** Installs the dependencies, unless they are there in the versions that the lock file names. */
export function installDependencies() {
  const problem = nodeVersionProblem(process.versions.node);
  if (problem) throw new Error(problem);
  const installed = packagesIn("node_modules/.package-lock.json");
  const isUpToDate = Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional }]) =>
      path === "" || optional || installed[path]?.version === version,
  );
  if (isUpToDate && existsSync(join(root, "node_modules"))) return;
  // Inside `npm pack --dry-run` or a global install, npm would hand those flags on to this call.
  const here = ["--global=false", "--dry-run=false", "--prefix", root];
  run("npm", ["ci", ...here, "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}

function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};
}

export function build(...flags) {
  run(process.execPath, ["scripts/build.mjs", ...flags]);
}
