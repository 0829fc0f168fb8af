import { casesIn } from "../ruby-inputs/cases";
import { readdirSync, readFileSync } from "node:fs";
import type { Dialect } from "../../../src/source/file";

const FOLDER = "test/unit/inputs/fragments";

/**
 * Each file holds several fragments under headings such as `//// name.ts skipped`: a file name,
 * then the finding expected, "clean", or "possible" for a fault that rests on a supposition.
 * The caret is on the line that ends in `// here`.
 */
export function readFragments() {
  return readdirSync(FOLDER).flatMap((file) =>
    readFileSync(`${FOLDER}/${file}`, "utf8")
      .split(/^\/\/\/\/ /m)
      .slice(1)
      .map((section) => {
        const [heading = "", ...lines] = section.split(/\r?\n/);
        const [name = "", expected = ""] = heading.split(" ");
        const line = lines.findIndex((each) => each.endsWith("// here")) + 1;
        const dialect = name.split(".").at(-1) as Dialect;
        return { name, expected, dialect, line, text: lines.join("\n") };
      }),
  );
}

/** Those of both languages. */
export function allFragments() {
  const ruby = ["faulty", "correct", "possible"].flatMap(casesIn);
  return [
    ...readFragments(),
    ...ruby.map(({ title, text, line }) => ({ name: title, dialect: "rb" as Dialect, text, line })),
  ];
}
