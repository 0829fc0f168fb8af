import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { codeAt } from "../../../src/languages/detect";
import { kindOf, partAt, partsOf, pastedSource, sourceFrom } from "../../../src/source/embedded";
import { editedFile, printsMarkup } from "../../../src/source/embedded/edits";
import { realText } from "../../../src/source/file";
import { platform } from "../../support/platform";

const read = (path, text) => sourceFrom(path, text, kindOf(path));
const codeOf = ({ dialect, text }) => `${dialect}: ${text.trim().replace(/\s+/g, " ")}`;
const spanOf = ({ text }, code) => ({
  start: text.indexOf(code),
  end: text.indexOf(code) + code.length,
});
const replacing = (file, code, text) => ({ ...spanOf(file, code), text });

const SAMPLES = [
  [
    "classic scripts are one program",
    "a.html",
    "<script>a()</script><p>💩</p>\n<SCRIPT type='text/javascript'>b()</SCRIPT >",
    ["js: a() ;b()"],
  ],
  [
    "each module is its own",
    "a.html",
    "<script type=module>a()</script>\n<script>b()</script>\n<script type=module>c()</script>",
    ["js: b()", "js: a()", "js: c()"],
  ],
  [
    "data, comments and samples are not code",
    "a.html",
    `<!-- <script>a()</script> -->\n<script type="application/ld+json">{}</script>\n<textarea><script>b()</script></textarea><script src="c.js">c()</script>`,
    [],
  ],
  [
    "markup inside a script stays in it",
    "a.html",
    `<script>if (a <b && c) d("<p>&amp;</p>")</script>`,
    [`js: if (a <b && c) d("<p>&amp;</p>")`],
  ],
  ["a script that is never closed", "a.html", "<script>\na()", ["js: a()"]],
  [
    "a component's two scripts",
    "A.vue",
    `<template><template v-if="a > 1"><br/></template><script>x()</script></template>\n<script>\na()\n</script>\n<script setup lang="ts" generic="T extends A<B>">\nb()\n</script>`,
    ["ts: a() ; b()"],
  ],
  [
    "a sample in a custom block",
    "A.vue",
    "<docs><script>x()</script></docs><i18n src='a' /><script>a()</script>",
    ["js: a()"],
  ],
  ["another language", "A.vue", `<script lang="coffee">a 1</script>`, []],
  [
    "Svelte's head",
    "A.svelte",
    "<svelte:head><script>x()</script></svelte:head>\n<script>a()</script>\n{#if a < b}<p/>{/if}",
    ["js: a()"],
  ],
  [
    "Astro",
    "A.astro",
    `---\nconst a = "<script>";\n---\n<script src="x.js" />\n<script>b()</script>`,
    [`ts: const a = "<script>";`, "ts: b()"],
  ],
  [
    "ERB's tags",
    "a.html.erb",
    "<%- a.each do |x| -%><li><%== x %><%# no %><%% no %></li>\n<% end %>",
    ["rb: a.each do |x| ; x ; # no end"],
  ],
  [
    "a layout's yield",
    "a.erb",
    `<%= yield :head if a.yield == "yield" %>`,
    [`rb: Yield :head if a.yield == "yield"`],
  ],
  [
    "fences",
    "a.md",
    "# A\n```js\na()\n```\n```python\nno\n```\n1. B\n   ~~~~ Ruby title=x\n   b\n   ~~~\n   ~~~~\n> ```ts\n> c()\n\nno",
    ["js: a()", "rb: b ~~~", "ts: c()"],
  ],
  [
    "a transcript in a fence",
    "a.md",
    "```console\n$ irb\nirb(main):001> a = 1\n=> 1\n```",
    ["rb: a = 1"],
  ],
  [
    "irb",
    "a.rb",
    "$ irb\nirb(main):001:0> a.each do |x|\nirb(main):002:1*   p x\nirb(main):003:0> end\n1\n=> [1]\nirb(main):004:0> exit",
    ["rb: a.each do |x| p x end"],
  ],
  [
    "other Ruby prompts",
    "a.txt",
    ">> a\n?> b\n3.2.2 :001 > c\n[2] pry(main)> d\nshop(dev)> e\nshop(dev):002* f",
    ["rb: a b c d e f"],
  ],
  [
    "a copy that starts after the first prompt",
    "a.txt",
    "a = 1\n=> 1\nirb(main):002> b",
    ["rb: a = 1 b"],
  ],
  [
    "Node",
    "a.js",
    `Welcome to Node.js v20.1.0.\nType ".help" for more information.\n> a = {\n... b: 1,\n| }\n{ b: 1 }\n> [1].at(0)\n1\n> .exit`,
    ["js: a = { b: 1, } ; [1].at(0)"],
  ],
  ["a prompt in a program's string", "a.rb", "a = <<X\n>> b\n=> c\nX", ["rb: a = <<X >> b => c X"]],
];

describe.each(["\n", "\r\n"])("with lines that end in %j", (lineEnd) => {
  test.each(SAMPLES)("%s", (_, path, sample, programs) => {
    const text = sample.replaceAll("\n", lineEnd);
    const parts = partsOf(read(path, text));
    expect(parts.map(codeOf)).toEqual(programs);
    for (const part of parts) {
      expect(part.text.replace(/[^\r\n]/g, " ")).toBe(text.replace(/[^\r\n]/g, " "));
      expect(realText(part)).toBe(text);
    }
  });
});

test("a text that is cut and spliced anywhere still keeps its offsets and lines", () => {
  const cut = fc.tuple(fc.constantFrom(...SAMPLES), fc.nat(120), fc.nat(120));
  const property = fc.property(cut, ([[, path, sample], from, to]) => {
    const text = sample.slice(0, from) + sample.slice(to);
    for (const part of partsOf(read(path, text)))
      expect(part.text.replace(/[^\r\n]/g, " ")).toBe(text.replace(/[^\r\n]/g, " "));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("an offset picks its program, also between two classic scripts", () => {
  const text = "<script>a()</script><script type=module>b()</script><script>c()</script>";
  const at = (code) => codeOf(partAt(read("a.html", text), text.indexOf(code)));
  expect(["a()", "b()", "c()"].map(at)).toEqual(["js: a() ;c()", "js: b()", "js: a() ;c()"]);
});

test("result lines are left out of pasted code that has no prompts", () => {
  expect(codeOf(pastedSource("Untitled-1", "a = [1]\n=> [1]\na.pop", "rb"))).toBe(
    "rb: a = [1] a.pop",
  );
});

test.each([
  ["a.forEach((x) => f(x));", "js"],
  ["a.each { |x| f(x) }", "rb"],
  ["const a: number[] = [];", "ts"],
  ["a.each do |x|\n  f(x", "rb"],
])("the unlabelled fence %j is read as %s", async (code, dialect) => {
  const file = read("a.md", `\`\`\`\n${code}\n\`\`\``);
  expect((await codeAt(file, 5, platform.readAsset)).dialect).toBe(dialect);
});

describe("an edit of the code", () => {
  const after = (file, ...edits) => {
    const edited = editedFile(file, edits);
    return edited && realText(edited);
  };
  const view = read("a.erb", "<% a.each do |x| %>\n  <li><%= x %></li>\n  <% a.pop %>\n<% end %>");

  test("keeps the markup around it", () => {
    expect(after(view, replacing(view, "a.each", "a.dup.each"))).toBe(
      realText(view).replace("a.each", "a.dup.each"),
    );
  });

  test("is refused where it would delete markup, or put code outside its tags", () => {
    expect(after(view, { start: 3, end: view.text.indexOf("end") + 3, text: "a.clear" })).toBe(
      null,
    );
    const page = read("a.html", "<p>\n<script>a()</script>");
    expect(after(page, { start: 4, end: 4, text: "b()\n" })).toBe(null);
  });

  test("gives a new line of a template its tag", () => {
    const start = realText(view).indexOf("  <% a.pop");
    expect(after(view, { start, end: start, text: "     # why\n" })).toContain(
      "</li>\n  <%# why %>\n  <% a.pop %>",
    );
  });

  test("gives a line that follows the end of another its tag too", () => {
    const start = realText(view).length;
    expect(after(view, { start, end: start, text: "\n   a" })).toMatch(/<% end %>\n<% a %>$/);
  });

  test("gives the new lines of a transcript their prompts", () => {
    const irb = read("a.rb", ">> a.each do |x|\n?>   a.pop\n>> end\n=> []\n");
    const edit = {
      start: 3,
      end: irb.text.indexOf("end") + 3,
      text: "a.reject! do |x|\n     x\n   end",
    };
    expect(after(irb, edit)).toBe(">> a.reject! do |x|\n>>   x\n>> end\n=> []\n");
    const node = read("a.js", "> f(a)\n1\n");
    expect(after(node, replacing(node, "a", "\n    [a]"))).toBe("> f(\n...   [a])\n1\n");
    expect(after(node, { start: 0, end: 0, text: "  // why\n" })).toBe("> // why\n> f(a)\n1\n");
  });

  test("knows whether a loop renders anything", () => {
    const quiet = read("a.erb", "<p>\n<% a.each do |x| %>\n  <% a.pop %>\n<% end %><%= a %>");
    const loopOf = ({ text }) => ({ start: text.indexOf("a.each"), end: text.indexOf("end") + 3 });
    expect([view, quiet].map((file) => printsMarkup(file, loopOf(file)))).toEqual([true, false]);
  });
});
