import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { replaceText } from "../../../src/cli/fix-write";
import { readSourceFile } from "../../../src/node/files";

const FAULTY =
  "const a = [1, 3, 4];\nfor (const n of a) if (n % 2) a.splice(a.indexOf(n), 1); // é\n";
const FIXED = FAULTY.replace("for (const n of a)", "const aCopy = [...a];\nfor (const n of aCopy)");

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), "fix-"))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

const pathOf = (name) => join(folder, name);
const write = (name, content) => fs.writeFileSync(pathOf(name), content);
const read = (name) => fs.readFileSync(pathOf(name), "utf8");
const fix = (...args) =>
  spawnSync(process.execPath, [resolve("dist/cli.js"), "fix", ...args], {
    cwd: folder,
    encoding: "utf8",
  });

describe("fix", () => {
  it("prints a diff that git applies, and changes nothing itself", () => {
    const saved = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    write("a.js", saved(FAULTY));
    const { status, stdout, stderr } = fix(".");
    expect([status, read("a.js")]).toEqual([0, saved(FAULTY)]);
    expect(stderr).toContain("a.js:2: skipped: Walk a copy of a (re-ran on");
    execFileSync("git", ["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], {
      cwd: folder,
      input: stdout,
    });
    expect(read("a.js")).toBe(saved(FIXED));
  });

  it("writes through a link, and keeps mode and encoding", () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
    write("real.js", utf16(FAULTY));
    fs.chmodSync(pathOf("real.js"), 0o775);
    fs.symlinkSync("real.js", pathOf("link.js"));
    expect(fix("--write", "link.js")).toMatchObject({ status: 0, stdout: "" });
    expect(fs.readFileSync(pathOf("real.js"))).toEqual(utf16(FIXED));
    expect(fs.statSync(pathOf("real.js")).mode & 0o777).toBe(0o775);
    expect(fs.lstatSync(pathOf("link.js")).isSymbolicLink()).toBe(true);
    expect(fs.readdirSync(folder)).toEqual(["link.js", "real.js"]);
  });

  it("mends every fault of a file, reports those it leaves, and goes on after a bad file", () => {
    const unclear =
      "const b = [5, 1, 1];\nb.filter((n) => n < 2).forEach((n, i) => b.splice(i, 1));\n";
    write("0.js", "for (");
    write("a.js", `{\n${FAULTY}}\n${unclear}{\n${FAULTY}}\n`);
    const { status, stderr } = fix("--write", ".", "missing.js");
    expect(read("a.js")).toBe(
      `{\n${FIXED.replaceAll("aCopy", "aCopy2")}}\n${unclear}{\n${FIXED}}\n`,
    );
    expect(stderr).toMatch(/0\.js:1: Cannot parse the file/);
    expect(stderr).toMatch(/missing\.js: Cannot read the file: there is no such file/);
    expect(stderr).toMatch(/a\.js:7: stale-index: left alone/);
    expect(stderr).toContain(
      "Fixed 2 faults; 1 warning left for you; 2 files could not be checked.",
    );
    expect(status).toBe(2);
  });

  it("needs a path, and knows its options", () => {
    expect(fix()).toMatchObject({ status: 2, stderr: expect.stringContaining("Name the files") });
    expect(fix("--wirte", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--wirte"),
    });
  });

  it("refuses a file that changed since it was read", async () => {
    write("a.js", FAULTY);
    const file = readSourceFile(pathOf("a.js"));
    write("a.js", "// mine\n");
    await expect(replaceText(file, FIXED)).rejects.toThrow(
      "it changed while the fixes were verified",
    );
    expect(read("a.js")).toBe("// mine\n");
  });
});
