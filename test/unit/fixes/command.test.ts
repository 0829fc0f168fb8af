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

const CLI = resolve("dist/cli.js");

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), "fix-"))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

const pathOf = (name) => join(folder, name);
const write = (name, content) => fs.writeFileSync(pathOf(name), content);
const read = (name) => fs.readFileSync(pathOf(name), "utf8");
const fix = (...args) =>
  spawnSync(process.execPath, [CLI, "fix", ...args], {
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

  it.each([
    ["git", ["apply"]],
    ["patch", ["-p1"]],
  ])(
    "prints a diff that %s applies to a linked file, a name with a space and legacy bytes",
    (tool, args) => {
      const latin1 = (text) => Buffer.from(text, "latin1");
      write("real one.js", latin1(FAULTY));
      fs.symlinkSync("real one.js", pathOf("link.js"));
      const { stdout } = spawnSync(process.execPath, [CLI, "fix", "link.js"], { cwd: folder });
      execFileSync(tool, args, { cwd: folder, input: stdout });
      expect(fs.readFileSync(pathOf("real one.js"))).toEqual(latin1(FIXED));
    },
  );

  it("stays out of a linked folder, and says when it parts a hard link", () => {
    for (const name of ["tree", "outside"]) fs.mkdirSync(pathOf(name));
    write("outside/a.js", FAULTY);
    fs.symlinkSync("../outside", pathOf("tree/linked"));
    fs.linkSync(pathOf("outside/a.js"), pathOf("tree/b.js"));
    const { stderr } = fix("--write", "tree");
    expect([read("outside/a.js"), read("tree/b.js")]).toEqual([FAULTY, FIXED]);
    expect(stderr).toMatch(/linked: /);
    expect(stderr).toMatch(/b\.js: It was a hard link\. The old text stays under 1 other name/);
  });

  it.skipIf(process.getuid?.() === 0)("counts the fixes that it could not write", () => {
    write("a.js", FAULTY);
    fs.chmodSync(pathOf("a.js"), 0o444);
    const { status, stderr } = fix("--write", ".");
    expect(stderr).toContain("Fixed 0 faults; 1 fix could not be written.");
    expect([status, read("a.js")]).toEqual([2, FAULTY]);
  });

  it("holds an unsafe fix back until it is asked for, and leaves out what is switched off", () => {
    const stride = "const a = [1, 2, 3];\nfor (let i = 0; i < a.length; i++) a.splice(i, 1);\n";
    const shared = "const g = Array(2).fill([]);\ng[0].push(1);\n";
    for (const [name, text] of Object.entries({ "a.js": stride, "b.js": shared, "c.js": FAULTY }))
      write(name, text);
    const selection = ["--disable", "aliased", "--exclude", "c.js"];
    const { stderr } = fix("--write", ...selection, ".");
    expect(stderr).toMatch(/a\.js:2: .* is unsafe \(the loop now takes every second element of a/);
    expect(stderr).toContain("Fixed 0 faults; 1 unsafe fix waits for --unsafe.");
    expect(read("a.js")).toBe(stride);
    fix("--write", "--unsafe", ...selection, ".");
    expect([read("a.js"), read("b.js"), read("c.js")]).toEqual([
      expect.stringContaining("i--"),
      shared,
      FAULTY,
    ]);
  });

  it("mends each script of a page, and a loop that only another file's run shows at fault", () => {
    const page = (code) => `<p>é</p>\n<script type="module">\n${code}</script>\n`.repeat(2);
    write("a.html", page(FAULTY));
    write("package.json", "{}");
    write(
      "walk.js",
      "export function closeAll(doors) {\n  for (const door of doors) door.close();\n}\n",
    );
    write(
      "main.js",
      `import { closeAll } from "./walk.js";
      const open = [];
      const door = () => ({ close() { open.splice(open.indexOf(this), 1); } });
      open.push(door(), door());
      closeAll(open);
      console.log(open.length);`,
    );
    fix("--write", ".");
    expect(read("a.html")).toBe(page(FIXED));
    expect(read("walk.js")).toContain("const doorsCopy = Array.from(doors);");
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
