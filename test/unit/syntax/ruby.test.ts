import { beforeAll, expect, test } from "vitest";
import { withTrailingOperators } from "../../../src/languages/ruby/syntax/leading-operators";
import { loadRubyParser, parseRuby } from "../../../src/languages/ruby/syntax/parse";
import { platform } from "../../support/platform";

beforeAll(() => loadRubyParser(platform.readAsset));

test("a file that traps the parser does not spoil the next", () => {
  const deep = `${"[".repeat(9000)}${"]".repeat(9000)}`;
  expect(() => parseRuby(deep)).toThrow("nested too deeply");
  expect(parseRuby("a = [[1]]").program.statements.body).toHaveLength(1);
});

test("an operator that starts a line moves up, ahead of any comment", () => {
  expect(withTrailingOperators("x = a # why\n  && b\n  # or\n  || c\ny = '\n&& d'")).toBe(
    "x = a && # why\n   b ||\n  # or\n   c\ny = '\n&& d'",
  );
});
