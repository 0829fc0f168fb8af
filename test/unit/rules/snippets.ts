import { expect, test } from "vitest";
import { checkFile } from "../../../src/rules/check";
import type { Dialect, SourceFile } from "../../../src/source/file";
import { platform } from "../../support/platform";

function snippet(dialect: Dialect) {
  return (parts: TemplateStringsArray): SourceFile => ({
    path: `snippet.${dialect}`,
    dialect,
    text: parts.join("").replace(/^\n/, ""),
  });
}

export const js = snippet("js");
export const ts = snippet("ts");
export const rb = snippet("rb");

export function check(file: SourceFile) {
  return checkFile(file, platform.readAsset);
}

const MARK = /(?:\/\/|#) <- (warning|information)(?: ([a-z-]+))?$/;

/**
 * Each snippet must get exactly the diagnostics that it marks. `// <- warning` at the end of a
 * line expects the rule there, and `// <- warning past-end` expects another.
 */
export function marked(rule: string, snippets: Record<string, SourceFile>) {
  for (const [name, file] of Object.entries(snippets)) {
    test(`${name} (${file.dialect})`, async () => {
      const expected = file.text.split("\n").flatMap((line, at) => {
        const mark = MARK.exec(line);
        return mark ? `line ${at + 1}: ${mark[1]} ${mark[2] ?? rule}` : [];
      });
      const found = (await check(file)).map(
        ({ change, severity, rule }) => `line ${change.line}: ${severity} ${rule}`,
      );
      expect(found).toEqual(expected);
    });
  }
}

/** Correct code: no snippet may get any diagnostic. */
export function quiet(snippets: Record<string, SourceFile>) {
  marked("none", snippets);
}
