import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../support/folder";
import { HELPER, MAIN } from "../../support/two-files";

const FAULT = "for (const x of a) {\n\ta.shift();\n}\n";
const NOTE = "export const rows = Array(3).fill([]);";

function checkIn(cwd: string, ...args: string[]) {
  const command = [resolve("dist/cli.js"), "check", ...args];
  return spawnSync(process.execPath, command, { cwd, encoding: "utf8" });
}

function projectOf(files: Record<string, string>) {
  const cwd = folderWith(files);
  const run = (...args: string[]) => checkIn(cwd, ...args);
  return { cwd, run, json: (...args: string[]) => JSON.parse(run(...args, "--json").stdout) };
}

test("the status tells warnings from notes, and both from errors", () => {
  const { run } = projectOf({ "fault.js": FAULT, "note.js": NOTE, "broken.js": "for (" });
  const statuses = [["note.js"], ["fault.js"], ["fault.js", "broken.js"], ["missing"], []];
  expect(statuses.map((args) => run(...args).status)).toEqual([0, 1, 2, 2, 2]);
});

test("text marks the change, and spells out terminal escapes", () => {
  const { run } = projectOf({ "a.js": FAULT.replace(";", "; // \x1b[2J") });
  expect(run("a.js").stdout.split("\n")).toEqual([
    "a.js:2:2 warning skipped",
    "  `a` shrinks while the loop moves towards its end, so the loop ends early and skips the rest.",
    "    a.shift(); // \\u001b[2J",
    "    ^^^^^^^^^ the loop is on line 1",
    "",
    "1 file: 1 warning.",
    "",
  ]);
});

test("a file that cannot be read or parsed does not end the check", () => {
  const { cwd, json } = projectOf({ "a.js": "\nfor (", "c.rb": "a.each { |x| a.delete(x) }" });
  symlinkSync("nowhere.js", join(cwd, "b.js"));
  expect(json(".")).toMatchObject({
    version: 1,
    files: 3,
    diagnostics: [
      { file: "c.rb", rule: "skipped", line: 1, column: 14, endColumn: 25, loopLine: 1 },
    ],
    errors: [
      { file: "a.js", message: expect.stringContaining("line 2") },
      { file: "b.js", message: expect.stringContaining("no such file") },
    ],
  });
});

test("a walk honours .gitignore, passes over node_modules, and survives a cycle of links", () => {
  const names = [
    "src/a.js",
    "src/b.gen.js",
    "src/keep/c.gen.js",
    "out/d.js",
    "node_modules/e/f.js",
  ];
  const { cwd, json } = projectOf({
    ".gitignore": "out/\n*.gen.js\n",
    "src/keep/.gitignore": "!c.gen.js\n",
    "src/notes.txt": FAULT,
    ...Object.fromEntries(names.map((name) => [name, FAULT])),
  });
  symlinkSync("..", join(cwd, "src/up"));
  const filesIn = (...paths) => json(...paths).diagnostics.map(({ file }) => file);
  expect(filesIn(".", "src/a.js")).toEqual(["src/a.js", "src/keep/c.gen.js"]);
  expect(filesIn("node_modules/e", "out/d.js")).toEqual(["node_modules/e/f.js", "out/d.js"]);
});

test("many files, which several threads share, are reported in order", () => {
  const names = Array.from({ length: 450 }, (_, n) => `${1000 + n}.js`);
  const { json } = projectOf(Object.fromEntries(names.map((name) => [name, FAULT])));
  expect(json(".").diagnostics.map(({ file }) => file)).toEqual(names);
});

test("SARIF gives the rule, the change, the loop and the errors", () => {
  const { run } = projectOf({ "é a.js": FAULT, "note.js": NOTE, "broken.js": "for (" });
  const [{ tool, results, invocations }] = JSON.parse(run(".", "--sarif").stdout).runs;
  const at = (uri, startLine) => ({
    physicalLocation: { artifactLocation: { uri }, region: { startLine } },
  });
  expect(results).toMatchObject([
    { ruleId: "aliased", level: "note", locations: [at("note.js", 1)], relatedLocations: [] },
    {
      level: "warning",
      locations: [at("%C3%A9%20a.js", 2)],
      relatedLocations: [at("%C3%A9%20a.js", 1)],
    },
  ]);
  expect(tool.driver.rules[results[1].ruleIndex].id).toBe("skipped");
  expect(invocations).toMatchObject([
    { executionSuccessful: true, toolExecutionNotifications: [{ level: "warning" }] },
  ]);
});

test("SARIF explains each rule, and keeps braces and brackets as text", () => {
  const { run } = projectOf({ "a.rb": "m[{}].each { |x| m[{}].delete(x) }", "b.rb": "a = [1 }" });
  const [{ tool, invocations }] = JSON.parse(run(".", "--sarif").stdout).runs;
  for (const { fullDescription, help, id } of tool.driver.rules) {
    expect(fullDescription.text).toMatch(/\. .+\.$/);
    expect(help.text).toContain(`disable-next-line ${id}`);
  }
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("'}}'");
});

test("--disable and --exclude are repeatable, and an unknown rule is named", () => {
  const { run, json } = projectOf({ "a.js": FAULT, "b.js": FAULT, "c.js": FAULT, "note.js": NOTE });
  const flags = ["--exclude", "a.js", "--exclude", "b.*", "--disable", "aliased"];
  expect(json(".", ...flags).diagnostics.map(({ file }) => file)).toEqual(["c.js"]);
  expect(run(".", ...flags, "--disable", "skipped").status).toBe(0);
  expect(run(".", "--disable", "skiped")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no rule "skiped"'),
  });
});

test("embedded code is checked, and a page that is a template is passed over", () => {
  const { run, json } = projectOf({
    "A.vue": `<template><p /></template>\n<script>\n${FAULT}</script>`,
    "modules.html": `<script type=module>let a</script><script type=module>let a = f(); ${FAULT}</script>`,
    "template.html": "<script>let a = {{ rows | safe }};</script>",
    "view.erb": "<% a.each do |x| %>\n<li><% a.delete(x) %></li>\n<% end %>",
  });
  expect(json(".")).toMatchObject({
    diagnostics: [
      { file: "A.vue", line: 4, loopFile: "A.vue", loopLine: 3 },
      { file: "modules.html", line: 2 },
      { file: "view.erb", line: 2, column: 8 },
    ],
    errors: [],
    passedOver: [{ file: "template.html" }],
  });
  expect(run("view.erb").stdout).toContain("<li><% a.delete(x) %></li>");
  expect(run("template.html").status).toBe(2);
});

test("--run gives each diagnostic the inputs that show it, or null", () => {
  const loop = "a.forEach((x, i) => { if (x < 0) a.splice(i, 1); });";
  const { json, run } = projectOf({
    "own.js": `const a = [-1, -2, 3];\n${loop}`,
    "part.js": `export function prune(a) {\n${loop}\n}`,
    "spared.js": `const a = [1, 2, 3];\n${loop}`,
  });
  expect(json(".").diagnostics[0]).not.toHaveProperty("witness");
  expect(json(".", "--run").diagnostics.map(({ witness }) => witness)).toEqual([
    [{ name: "a", value: "[-1, -2, 3]", origin: "file" }],
    [{ name: "a", value: expect.stringContaining("-"), origin: "generated" }],
    null,
  ]);
  expect(run("own.js", "--run").stdout).toMatch(/A run showed it: .*-2.*\n +a = \[-1, -2, 3\]/);
});

test("a change in another package is marked on its call, with the way to it", () => {
  const { cwd } = projectOf({
    "package.json": '{ "workspaces": ["packages/*"] }',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@lib/*": ["./packages/lib/*"] } } }',
    "packages/lib/lists.js": HELPER,
    "packages/app/package.json": "{}",
    "packages/app/src/main.js": MAIN.replace("./lib", "@lib"),
  });
  const run = (...flags) => checkIn(join(cwd, "packages/app"), "src", ...flags).stdout;
  const change = { name: "splice", file: "../lib/lists.js", line: 2, column: 3 };
  const [diagnostic] = JSON.parse(run("--json", "--run")).diagnostics;
  expect(diagnostic).toMatchObject({
    file: "src/main.js",
    line: 5,
    loopFile: "src/main.js",
    loopLine: 4,
  });
  expect(diagnostic.chain.at(-1)).toEqual(change);
  expect(run()).toContain("→ splice  ../lib/lists.js:2:3");
  const { relatedLocations } = JSON.parse(run("--sarif")).runs[0].results[0];
  expect(relatedLocations.at(-1).physicalLocation).toMatchObject({
    artifactLocation: { uri: expect.stringMatching(/packages\/lib\/lists\.js$/) },
    region: { startLine: 2 },
  });
});

test("--run adds a fault that no rule predicts, unless it is silenced or disabled", () => {
  const loop = `const a = [1, 1, 2];
for (let i = 0; i < a.length; i++) {
  if (a[i] === 1) { a.splice(i, 1); i -= Number("0"); } // COMMENT
}`;
  const silenced = loop.replace("COMMENT", "iteration-inspector-disable-line");
  const { json } = projectOf({ "a.js": loop, "b.js": silenced });
  expect(json(".").diagnostics).toEqual([]);
  expect(json(".", "--run").diagnostics).toMatchObject([
    { file: "a.js", line: 3, rule: "skipped", severity: "warning", witness: [{ name: "a" }] },
  ]);
  expect(json("a.js", "--run", "--disable", "skipped").diagnostics).toEqual([]);
});
