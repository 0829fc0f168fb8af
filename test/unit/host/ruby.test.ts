// What each program and expression should give was recorded from Ruby 3.1.2 with ActiveSupport 6.1.7.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { isFault } from "../../../src/trace/finding";
import { runInSandbox } from "./native";

/** A heading gives the finding expected, or "clean". The output follows `__END__`. */
const programs = readFileSync("test/unit/host/ruby/programs.txt", "utf8")
  .split(/^#### /m)
  .slice(1)
  .map((section) => {
    const [, name, expected, text, output] = /^(\S+) (\S+)\n([^]*)__END__\n([^]*)/.exec(section);
    return { name, expected, text, output };
  });

test.each(programs)("$name prints what Ruby prints, and is $expected", async (program) => {
  const run = await runInSandbox(program.text, { dialect: "rb" });
  expect(run.output.trimEnd()).toBe(program.output.trimEnd());
  expect(run).toMatchObject({ outcome: "finished", gaps: [] });
  const kinds = run.findings.filter(isFault).map(({ kind }) => kind);
  expect(kinds).toEqual(program.expected === "clean" ? [] : [program.expected]);
});

const RAILS = 'require "date"\nrequire "active_support/all"\n';
/** Ruby 3.4 prints a Hash in a new way. */
const asBefore = (text) =>
  text.replaceAll(" => ", "=>").replace(/(?<=[{ ])(\w+): (?=\S)(?![a-z]+ )/g, ":$1=>");

test("the model of ActiveSupport gives the real one's values", async () => {
  const lines = readFileSync("test/unit/host/ruby/active-support.txt", "utf8")
    .trimEnd()
    .split("\n");
  const expressions = lines.filter((line) => !line.startsWith("#=>"));
  const text = `${RAILS}
    WORDS = ["author_id", "HTMLParser", "admin/user_role", "Shop::LineItem", "x-men: the last  stand", "_private", "v2Beta", "don't stop", "ID", ""]
    def show
      puts "#=> #{yield.inspect}"
    rescue StandardError => e
      puts "#=> #{e.class}"
    end
    ${expressions.map((expression) => `show { ${expression} }`).join("\n")}`;
  const { output, gaps } = await runInSandbox(text, { dialect: "rb" });
  const values = output.split("\n");
  expect(expressions.flatMap((each, k) => [each, asBefore(values[k])])).toEqual(
    lines.map((line) => (line.startsWith("#=>") ? asBefore(line) : line)),
  );
  expect(gaps).toEqual([]);
});

test.each([
  ["String#pluralize", '"a".pluralize'],
  ["Date#beginning_of_week", "Date.today.beginning_of_week"],
  ["String#parameterize beyond ASCII", '"é".parameterize'],
])("%s is reported as a gap", async (member, code) => {
  const { gaps } = await runInSandbox(`${RAILS}[1].each { ${code} }`, { dialect: "rb" });
  expect(gaps).toEqual([member]);
});
