import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { name, version } from "../../package.json";
import { run } from "../../scripts/run.mjs";
import { copyCheckout } from "./support/checkout";

const home = mkdtempSync(join(tmpdir(), "iteration-inspector-"));
const clone = join(home, "clone");
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error"];

beforeAll(() => {
  copyCheckout(clone);
  const identity = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "-c",
    "commit.gpgsign=false",
  ];
  run("git", ["init", "--quiet"], { cwd: clone });
  run("git", ["add", "--all"], { cwd: clone });
  run("git", [...identity, "commit", "--quiet", "--message", "Copy"], { cwd: clone });
});

afterAll(() => rmSync(home, { recursive: true, force: true }));

function expectToWork(source: string, folder: string): void {
  const project = join(home, folder);
  mkdirSync(project);
  run("npm", ["install", "--prefix", project, ...QUIET, source], { cwd: project });
  expect(existsSync(join(project, "node_modules", name, "src"))).toBe(false);

  const program = join(project, "node_modules/.bin", name);
  const shell = process.platform === "win32";
  const call = (...args: string[]) =>
    spawnSync(program, args, { cwd: project, encoding: "utf8", shell });
  expect(call("--version").stdout.trim()).toBe(version);
  for (const example of ["skip.js", "skip.rb"].map((file) => resolve("media/examples", file))) {
    const { status, stdout } = call("trace", example, "--json");
    expect(JSON.parse(stdout).findings[0].elements).toEqual(["7", "5"]);
    expect(status).toBe(1);
    expect(JSON.parse(call("check", example, "--json").stdout).diagnostics).toHaveLength(1);
  }
}

test("the command line works when installed from a git URL", () => {
  expectToWork(`git+${pathToFileURL(clone)}`, "from-git");
});

test("the command line works when installed from npm pack", () => {
  run("npm", ["pack", ...QUIET, "--pack-destination", home], { cwd: clone });
  expectToWork(join(home, `${name}-${version}.tgz`), "from-pack");
});
