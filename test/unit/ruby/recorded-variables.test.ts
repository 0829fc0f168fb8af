import fc from "fast-check";
import { test } from "vitest";
import { recordedVariables } from "../../support/recorded-variables";
import { runRuby } from "../../support/ruby-engine";

test("recorded variables equal those of an untraced run", async () => {
  const property = recordedVariables({
    dialect: "rb",
    setUp: "a = 1; b = 2; s = 'x'\nbump = -> { a += 10 }",
    loops: [
      (body) => `4.times do |i|\n${body}\nend`,
      (body) => `[3, 1, 2].each do |i|\n${body}\nend`,
      (body) => `(1..3).map do |i|\n${body}\nend`,
      (body) => `for i in [3, 1]\n${body}\nend`,
      (body) => `i = 5\nwhile (i -= 1) > 1\n${body}\nend`,
      (body) => `i = 0\nuntil (i += 1) == 4\n${body}\nend`,
    ],
    statements: [
      "a += i",
      "b = a * 2 - b",
      "a, b = b, a + b",
      "s += i.to_s",
      "if i.odd? then b += 1 else a -= 3 end",
      "s = 'big' if (a += 1) > 3",
      "next if b > 4",
      "break if a > 12",
      "2.times { |k| b += k + 1 }",
      "begin; a *= 2; raise; rescue; b = 0; end",
      "case i when 1 then s = 'one' end",
      "bump.call",
    ],
    print: (counter) => `p [${counter}, a, b, s]`,
    run: async (text) => (await runRuby(text, { traced: false })).output,
  });
  await fc.assert(property, { seed: 14, numRuns: 120 });
});
