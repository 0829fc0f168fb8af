import { execFileSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { findSourceFiles } from "../../../src/node/walk";
import { cachedNeighbours, neighboursOf } from "../../../src/node/files";
import { folderWith } from "../../support/folder";

const empty = (names: string) => Object.fromEntries(names.split(" ").map((name) => [name, ""]));
const filesIn = async (root, folder = ".", options = {}) =>
  (await findSourceFiles([join(root, folder)], options)).files.map((path) => relative(root, path));

describe.each([true, false])("with git at hand: %s", (mayRunGit) => {
  function repository() {
    const root = folderWith({
      ".gitignore": "build/\n*.gen.js\n/src/only.js\nout/**\n",
      "src/pkg/.gitignore": "!build/\n",
      ...empty(
        "build/a.js src/b.js src/b.gen.js src/only.js src/build/c.js src/mine.js out/e/f.js",
      ),
      ...empty("src/pkg/build/d.js src/pkg/build/d.gen.js src/pkg/build/deep/e.js src/pkg/only.js"),
    });
    const git = (...args) => execFileSync("git", args, { cwd: root, encoding: "utf8" });
    git("init", "-q");
    writeFileSync(join(root, ".git/info/exclude"), "mine.js\n");
    return { root, git };
  }

  test.each([".", "src", "src/pkg/build"])("a walk of %s finds what git lists", async (folder) => {
    const { root, git } = repository();
    const listed = git("ls-files", "-co", "--exclude-standard", `${folder}/*.js`)
      .trim()
      .split("\n");
    expect(listed).toContain("src/pkg/build/deep/e.js");
    expect(await filesIn(root, folder, { mayRunGit })).toEqual(listed);
  });

  test("an ignored folder is walked when it is named", async () => {
    const { root } = repository();
    expect(await filesIn(root, "build", { mayRunGit })).toEqual(["build/a.js"]);
    expect(await filesIn(root, "out/e", { mayRunGit })).toEqual(["out/e/f.js"]);
  });

  test("a tracked file counts whatever the patterns say, which only git can tell", async () => {
    const { root, git } = repository();
    git("add", "-f", "src/b.gen.js");
    expect((await filesIn(root, ".", { mayRunGit })).includes("src/b.gen.js")).toBe(mayRunGit);
  });
});

test("a walk finds every file that the editor would check, and no prose", async () => {
  const root = folderWith({
    ...empty("A.vue Guardfile LICENSE a.html a.html.erb a.md a.podspec a.txt"),
    "bin/serve": "#!/usr/bin/env ruby\n",
    "bin/setup": "#!/bin/sh\n",
  });
  expect(await filesIn(root)).toEqual(
    "A.vue Guardfile a.html a.html.erb a.podspec bin/serve".split(" "),
  );
});

test("a walk follows no link, and names those that lead out", async () => {
  const root = folderWith(empty("in/real/a.js outside/b.js"));
  symlinkSync("../outside", join(root, "in/folder"));
  symlinkSync("../outside/b.js", join(root, "in/file.js"));
  symlinkSync("real", join(root, "in/alias"));
  const { files, passedOver } = await findSourceFiles([join(root, "in")]);
  expect(files).toEqual([join(root, "in/real/a.js")]);
  expect(passedOver.map(({ file }) => relative(root, file))).toEqual(["in/file.js", "in/folder"]);
});

test.each([
  ["vendor", "a.js a.test.ts lib/b.js"],
  ["./vendor/", "a.js a.test.ts lib/b.js lib/vendor/c.js"],
  ["lib/**", "a.js a.test.ts vendor/d.js"],
  ["*.{test,spec}.ts", "a.js lib/b.js lib/vendor/c.js vendor/d.js"],
  ["lib/*.js", "a.js a.test.ts lib/vendor/c.js vendor/d.js"],
])("excluding %s leaves %s", async (glob, left) => {
  const root = folderWith(empty("a.js a.test.ts lib/b.js lib/vendor/c.js vendor/d.js"));
  expect(await filesIn(root, ".", { exclude: [glob] })).toEqual(left.split(" "));
});

test.each([
  [{ "repo/package.json": '{ "workspaces": ["packages/*"] }' }, true],
  [{ "repo/pnpm-workspace.yaml": "" }, true],
  [{ "repo/.git/HEAD": "", "repo/tsconfig.base.json": "{}" }, true],
  [{ "repo/package.json": "{}" }, false],
  [{ "repo/.git/HEAD": "", "pnpm-workspace.yaml": "" }, false],
])("with %j, a package reaches its sibling: %s", async (marks, reaches) => {
  const packages = empty("repo/packages/a/package.json repo/packages/b/index.js secret.js");
  const root = folderWith({ ...packages, ...marks });
  const read = neighboursOf(join(root, "repo/packages/a/index.js"));
  expect((await read(join(root, "repo/packages/b/index.js"))) !== undefined).toBe(reaches);
  expect(await read(join(root, "secret.js"))).toBeUndefined();
});

test("one command reads a file once, whichever file imports it", async () => {
  const root = folderWith({ "package.json": "{}", "a.js": "old" });
  const readerFor = cachedNeighbours();
  await readerFor(join(root, "b.js"))(join(root, "a.js"));
  writeFileSync(join(root, "a.js"), "new");
  expect((await readerFor(join(root, "lib/c.js"))(join(root, "a.js"))).text).toBe("old");
});
