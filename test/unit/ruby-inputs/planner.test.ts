import { projectOf } from "../../support/project";
import { afterAll, describe, expect, test } from "vitest";
import { inspector, inspectText } from "../../support/inspect";
import { valuesOf } from "./cases";

afterAll(() => inspector.dispose());

const code = (...lines) => `${lines.join("\n")}\n`;
const ruby = async (text, options = {}) =>
  (await inspectText(text, { dialect: "rb", ...options })).report;
const kindsOf = (report) => report.findings.map(({ kind }) => kind);

/** The text between « and » is selected. */
function selecting(marked) {
  const selection = { start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  return [marked.replace(/[«»]/g, ""), selection];
}

const PROGRAM = code(
  "puts 'banner'",
  "limit = 4",
  "numbers = [1, 7, 3, 5]",
  "numbers.each { |n| numbers.delete(n) if n < limit }",
  "p numbers",
);

const METHOD = code(
  "def purge(tickets, limit)",
  "  tickets.each do |ticket|",
  "    tickets.delete(ticket) if ticket.age > limit && !Pinned.include?(ticket)",
  "  end",
  "  raise 'not reached'",
  "end",
);

describe("a whole file", () => {
  test("runs as it is, with its literal as an input", async () => {
    const { report, attempt } = await inspectText(PROGRAM, { dialect: "rb" });
    expect(attempt.snippet).toMatchObject({ text: PROGRAM, support: [] });
    expect(report.inputs).toMatchObject([
      { name: "numbers", value: "[1, 7, 3, 5]", origin: "file" },
    ]);
    expect(report.output).toBe("banner\n[7, 5]\n");
  });

  test("is not searched when it runs and its loop has nothing to visit", async () => {
    const report = await ruby(code("def f(xs) = xs.each { |x| xs.delete(x) }", "p f([])"));
    expect(report).toMatchObject({ output: "[]\n", findings: [] });
  });

  test("keeps its own error", async () => {
    const report = await ruby(code("def f(xs) = xs.each { |x| xs.delete(x) }", "Integer('x')"));
    expect(report.error).toMatchObject({ name: "ArgumentError" });
  });

  test("keeps its magic comment when a gem is stood in for", async () => {
    const text = code(
      "# frozen_string_literal: true",
      "require 'a_gem'",
      "[1].each { p 'a'.frozen? }",
    );
    expect(await ruby(text)).toMatchObject({ outcome: "finished", output: "true\n" });
  });

  test("gets no stand-in when it is to run as it is", async () => {
    const report = await ruby("[1].each { Audit.log }\n", { data: "as-is" });
    expect(report.error).toMatchObject({ name: "NameError" });
  });

  test("inherits from a class that is not at hand", async () => {
    const text = code(
      "class Bag < Store::Base",
      "  has_many :things",
      "  def initialize(xs) = (super(); @xs = xs)",
      "  def run = @xs.each { |x| log(x); @xs.delete(x) }",
      "end",
      "p Bag.new([1, 2]).run",
    );
    expect((await ruby(text)).output).toBe("[2]\n");
  });
});

describe("a caret", () => {
  test("uses the file's data without its unrelated effects", async () => {
    expect(await ruby(PROGRAM, { line: 4 })).toMatchObject({
      output: "[7, 5]\n",
      isRealData: true,
    });
  });

  test("on the data goes to the loop over it", async () => {
    expect((await ruby(PROGRAM, { line: 3 })).focus).toMatchObject({ line: 4 });
  });

  test("away from any loop says where to put it", async () => {
    const report = await ruby(PROGRAM, { line: 1 });
    expect(report.outcome).toBe("invalid");
    expect(report.error.message).toMatch(/no loop here/);
  });

  test("on a shared default runs the program, though it has no loop", async () => {
    const text = code(
      "def table",
      "  Hash.new([])",
      "end",
      "t = table",
      "t[:a] <<= 1",
      "t[:b] <<= 2",
    );
    expect(kindsOf(await ruby(text, { line: 2 }))).toEqual(["aliased"]);
  });

  test("works with Windows line ends", async () => {
    expect(kindsOf(await ruby(METHOD.replaceAll("\n", "\r\n"), { line: 3 }))).toEqual(["skipped"]);
  });

  test("runs nothing after the loop in its method", async () => {
    expect((await ruby(METHOD, { line: 2 })).outcome).toBe("finished");
  });

  test("says so when a guard had to be passed over", async () => {
    const text = code("def f(xs)", "  return unless rand > 2", "  xs.each { |x| puts x }", "end");
    const { report, attempt } = await inspectText(text, { dialect: "rb", line: 3 });
    expect(report.steps).toBeGreaterThan(0);
    expect(attempt.notes.join()).toMatch(/left out/);
  });
});

describe("a selection", () => {
  test.each([
    [
      "in the middle of a loop",
      "def f(xs)\n  xs.each do |x|\n    xs.del«ete(x) i»f x.odd?\n  end\nend\n",
    ],
    [
      "from a loop into the next statement",
      "def f(xs)\n  xs.ea«ch { |x| xs.delete(x) }\n  pu»ts xs\nend\n",
    ],
    ["of a whole class", "«class A\n  def f = @xs.each { |x| @xs.delete(x) }\nend»\n"],
    [
      "from a comment into a method",
      "# Dro«ps.\ndef f(xs)\n  xs.each { |x| xs.de»lete(x) }\nend\n",
    ],
    [
      "with a jump out of a loop that it leaves behind",
      "def f(rows)\n  loop do\n    «break if rows.empty?\n    rows.each { |r| rows.delete(r) }»\n  end\nend\n",
    ],
    ["with a return", "def f(xs)\n  «xs.each { |x| return 1 if x.nil?; xs.delete(x) }»\nend\n"],
  ])("%s", async (_, marked) => {
    const [text, selection] = selecting(marked);
    expect(kindsOf(await ruby(text, { selection }))).toEqual(["skipped"]);
  });
});

describe("the user's inputs", () => {
  test("replace the file's data and its other variables", async () => {
    const report = await ruby(PROGRAM, { inputs: { numbers: "[9, 8]", limit: "9" } });
    expect(report).toMatchObject({ output: "banner\n[9]\n", findings: [] });
  });

  test("are fitted by the generated ones", async () => {
    const report = await ruby(METHOD, { line: 2, inputs: { limit: "500" } });
    expect(valuesOf(report.inputs).tickets).toContain("age: 501");
  });

  test("may be empty", async () => {
    const report = await ruby("def f = @xs.each { |x| @xs.delete(x) }\n", {
      line: 1,
      inputs: { "@xs": "[]" },
    });
    expect(report).toMatchObject({ findings: [], inputs: [{ name: "@xs", origin: "user" }] });
  });

  test("may fail a guard", async () => {
    const text = code(
      "def f(xs)",
      "  return if xs.size < 3",
      "  xs.each { |x| xs.delete(x) }",
      "end",
    );
    expect(await ruby(text, { line: 3, inputs: { xs: "[1, 2]" } })).toMatchObject({
      findings: [],
      steps: 0,
    });
  });

  test.each([
    ["[1, ", /not valid Ruby/],
    ["1 }; puts(1); proc {", /not valid Ruby/],
    ["", /Enter a Ruby expression/],
    ["nope", /nope/],
    ["1 / 0", /divided by 0/],
  ])("get their error for %j", async (value, error) => {
    const report = await ruby(METHOD, { line: 2, inputs: { tickets: value } });
    expect(report.inputs.find(({ name }) => name === "tickets").error).toMatch(error);
    expect(report.findings).toEqual([]);
  });

  test("repeat an attempt on a rewritten loop", async () => {
    const inputs = valuesOf((await ruby(METHOD, { line: 2 })).inputs);
    const [text, selection] = selecting(
      code(
        "def purge(tickets, limit)",
        "  «old = tickets.select { |ticket| ticket.age > limit && !Pinned.include?(ticket) }",
        "  tickets.replace(tickets - old)",
        "  p tickets.map(&:id)»",
        "end",
      ),
    );
    expect(await ruby(text, { selection, inputs })).toMatchObject({
      output: "[3]\n",
      findings: [],
    });
  });
});

test("generated data is varied even where the file has its own", async () => {
  const file = { path: "a.rb", text: PROGRAM, dialect: "rb" };
  const caret = PROGRAM.indexOf("numbers.each");
  const request = { file, selection: { start: caret, end: caret }, data: "generated" };
  const matches = [];
  for await (const { attempt } of inspector.attempts(request)) {
    const numbers = JSON.parse(valuesOf(attempt.inputs).numbers);
    matches.push(numbers.map((n) => (n < 4 ? "x" : "-")).join(""));
  }
  expect(matches).toEqual(expect.arrayContaining(["xx-", "---", "xxxx"]));
});

describe("require_relative", () => {
  const files = {
    "lib/kid.rb": code(
      "require_relative '../example'",
      "class Kid",
      "  def initialize(family = nil) = @family = family",
      "  def leave = @family.kids.delete(self)",
      "end",
      "abort 'not required' if __FILE__ == $0",
    ),
  };
  const { readSource } = projectOf(files);
  const family = code(
    "require_relative 'lib/kid'",
    "class Family",
    "  attr_accessor :kids",
    "  def part = kids.each(&:leave)",
    "end",
  );

  test("brings in classes for generated inputs", async () => {
    const { findings } = await ruby(family, { line: 4, readSource });
    expect(findings).toMatchObject([{ kind: "skipped", change: { path: "lib/kid.rb", line: 4 } }]);
  });

  test("is followed by a program", async () => {
    const text =
      family + code("f = Family.new", "f.kids = [Kid.new(f), Kid.new(f)]", "p f.part.size");
    expect(await ruby(text, { readSource, data: "as-is" })).toMatchObject({ output: "1\n" });
  });
});
