import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nodeVersionProblem } from "../../scripts/node-version.mjs";
import { folderWith } from "../support/folder";

test("a Node that the tools cannot run on is refused by name", () => {
  for (const version of ["18.20.4", "20.18.3", "21.7.3", "22.12.0", "23.11.0"])
    expect(nodeVersionProblem(version)).toContain(`this is Node ${version}`);
  expect(["20.19.0", "22.13.0", "24.0.0"].map(nodeVersionProblem)).toEqual([null, null, null]);
});

test("a clone with core.autocrlf gets LF in sources, and fixtures as they were saved", () => {
  const files = {
    "src/a.ts": "a\n",
    "test/fixtures/lf.js": "a\n",
    "test/fixtures/crlf.js": "a\r\n",
  };
  const cwd = folderWith({ ...files, ".gitattributes": readFileSync(".gitattributes") });
  for (const command of ["init -q", "add .", "checkout-index -a --prefix=clone/"])
    execFileSync("git", ["-c", "core.autocrlf=true", ...command.split(" ")], { cwd });
  for (const [name, text] of Object.entries(files))
    expect(readFileSync(join(cwd, "clone", name), "utf8")).toBe(text);
});
