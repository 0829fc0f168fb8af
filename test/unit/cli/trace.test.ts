import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "trace é "));
afterAll(() => rmSync(folder, { recursive: true }));

function cli(args, files = {}, env = {}) {
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const options = { cwd: folder, encoding: "utf8", env: { CI: "true", ...env } };
  return spawnSync(process.execPath, [resolve("dist/cli.js"), ...args], options);
}
const linesOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

const SKIP = `const numbers = [1, 7, 3, 5];
for (const n of numbers) {
  if (n % 2 === 1) numbers.splice(numbers.indexOf(n), 1);
}
console.log(JSON.stringify(numbers));
`;
const RUBY_SKIP = `numbers = [1, 7, 3, 5]
numbers.each do |n|
  numbers.delete(n) if n.odd?
end
print "[", numbers.join(","), "]\\n"
`;
const FOUND = {
  version: 1,
  outcome: "finished",
  output: "[7,5]\n",
  error: null,
  steps: 5,
  findings: [{ kind: "skipped", line: 3, loopLine: 2, elements: ["7", "5"] }],
};

test("--steps adds each step with its cursors and variables", () => {
  const files = {
    "sum.js": "const a = [4, 8];\nlet sum = 0;\nfor (let i = 0; i < a.length; i++) sum += a[i];\n",
  };
  const [{ timeline }] = linesOf(cli(["trace", "--json", "--steps", "sum.js"], files));
  expect(timeline).toHaveLength(3);
  expect(timeline[1]).toEqual({
    text: "visit 8",
    line: 3,
    cursors: { i: 1 },
    variables: { i: "1", sum: "12", "i < a.length": "true" },
  });
});

test("trace prints the fixed JSON fields, and exits with 1 on a finding", () => {
  const result = cli(["trace", "a.js", "--line", "2", "--json"], { "a.js": SKIP });
  expect(linesOf(result)).toMatchObject([
    {
      file: "a.js",
      findings: FOUND.findings,
      inputs: [{ name: "numbers", value: "[1, 7, 3, 5]", origin: "file" }],
    },
  ]);
  expect(result.status).toBe(1);
});

test("--input replaces the data, and a clean run exits with 0", () => {
  const result = cli(["trace", "a.js", "--lines", "2-4", "--input", "numbers=[2, 4]", "--json"], {
    "a.js": SKIP,
  });
  expect(linesOf(result)).toMatchObject([
    { findings: [], inputs: [{ value: "[2, 4]", origin: "user" }] },
  ]);
  expect(result.status).toBe(0);
});

test("files as people save them give the result of a clean file", () => {
  const forms = (text, comment) => ({
    plain: text,
    bom: `\ufeff${text}`,
    crlf: text.replaceAll("\n", "\r\n"),
    utf16: Buffer.from(`\ufeff${text}`, "utf16le"),
    tabs: text.replaceAll("  ", "\t"),
    emoji: text.replace("\n", ` ${comment} 😀 é\n`),
    "no last newline": text.trimEnd(),
  });
  const files = Object.fromEntries([
    ...Object.entries(forms(SKIP, "//")).map(([name, text]) => [`${name}.js`, text]),
    ...Object.entries(forms(RUBY_SKIP, "#")).map(([name, text]) => [`${name}.rb`, text]),
    ...["mjs", "cjs", "mts", "cts", "jsx", "tsx"].map((ending) => [`a.${ending}`, SKIP]),
    ["a.rake", RUBY_SKIP],
    ["shebang.js", `#!/usr/bin/env node\n${SKIP.replace("\n", " ")}`],
    [
      "latin.rb",
      Buffer.from(`# encoding: iso-8859-1 é\n${RUBY_SKIP.replace("\n", "; ")}`, "latin1"),
    ],
    ["jsx.js", SKIP.replace("\n", " const tag = <b>{numbers.length}</b>;\n")],
    ["decorated.ts", SKIP.replace("\n", " const keep = (c) => c; @keep class A {}\n")],
  ]);
  const results = linesOf(cli(["trace", "--json", ...Object.keys(files)], files));
  expect(results).toMatchObject(Object.keys(files).map((file) => ({ ...FOUND, file })));
});

test("an unreadable file is named, does not end the others, and exits with 2", () => {
  const result = cli(["trace", "--json", "missing.js", "broken.js", "a.js"], {
    "broken.js": "\nlet = = 1",
    "a.js": SKIP,
  });
  expect(linesOf(result)).toMatchObject([
    { outcome: "invalid", error: { message: "Cannot read the file: there is no such file." } },
    { outcome: "invalid", error: { name: "SyntaxError", line: 2 } },
    FOUND,
  ]);
  expect(result.status).toBe(2);
});

test("--as-is lets an unknown name throw", () => {
  const result = cli(["trace", "--as-is", "--json", "free.js"], {
    "free.js": "for (const x of items) x;",
  });
  expect(linesOf(result)).toMatchObject([
    { outcome: "threw", error: { name: "ReferenceError", line: 1 } },
  ]);
});

test.each([
  [[], "Name a command"],
  [["walk"], 'no command "walk"'],
  [["trace"], "Name a file"],
  [["trace", "a.js", "--lime"], "--lime"],
  [["trace", "a.js", "--line", "0"], "whole number from 1"],
  [["trace", "a.js", "--lines", "4-2"], "a range such as"],
  [["trace", "a.js", "--input", "numbers"], "NAME=EXPRESSION"],
])("a bad call %j goes to standard error", (args, message) => {
  expect(cli(args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("terminal escapes in values, output and paths stay text", () => {
  const text =
    'const a = [1, "\x1b[2J"];\nfor (const x of a) a.shift();\nconsole.log("\x1b]0;title\x07");';
  const { stdout } = cli(["trace", "\x1b[31m.js"], { "\x1b[31m.js": text });
  expect(stdout).not.toContain("\x1b");
  expect(stdout).toContain("\\u001b]0;title\\u0007");
});

test("colour is off in a pipe, can be forced, and yields to NO_COLOR", () => {
  const hasColour = (env) => cli(["trace", "a.js"], { "a.js": SKIP }, env).stdout.includes("\x1b[");
  expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(hasColour)).toEqual([
    false,
    true,
    false,
  ]);
});

test("compare prints the fixed JSON fields, or says why it cannot", () => {
  const [{ version, file, strategies }] = linesOf(
    cli(["compare", "a.js", "--json"], { "a.js": SKIP }),
  );
  expect([version, file, strategies.length]).toEqual([1, "a.js", 11]);
  expect(strategies[5]).toMatchObject({
    id: "reverse",
    model: false,
    visited: ["5", "3", "7", "1"],
    result: "[]",
    error: null,
    moves: 0,
  });
  const quiet = cli(["compare", "quiet.js"], { "quiet.js": "for (const x of [1]);" });
  expect(quiet).toMatchObject({ status: 2, stderr: expect.stringContaining("nothing to compare") });
});
