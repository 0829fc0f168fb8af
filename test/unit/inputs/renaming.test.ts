// A conclusion must rest on what the code does, and not on what its parts are called.
import { afterAll, expect, test } from "vitest";
import { indexModule } from "../../../src/ir/module";
import { partsWhere } from "../../../src/ir/tree";
import { VOCABULARY as SCRIPT } from "../../../src/languages/javascript/plan/vocabulary";
import { loadReader } from "../../../src/languages/load";
import { VOCABULARY as RUBY } from "../../../src/languages/ruby/plan/vocabulary";
import { languageOf } from "../../../src/source/file";
import { inspector, inspectText } from "../../support/inspect";
import { platform } from "../../support/platform";
import { allFragments } from "./fragments";

afterAll(() => inspector.dispose());

/** One fragment in this many is tried. */
const STRIDE = Number(process.env.RENAMING_STRIDE ?? 6);
/** The language or a library gives these a meaning of its own. */
const FIXED =
  /^(this|it|_\d?|constructor|initialize|new|prototype|exports|call|length|value|done|next|object|[^\w].*)$/;

/** The variables, fields, methods and classes that a fragment defines. */
async function ownNames(text, dialect) {
  const file = { path: "", text, dialect };
  const reader = await loadReader(languageOf(dialect), platform.readAsset);
  const { root, classes, fieldWrites, library } = indexModule(file, reader.lower(file));
  const assignments = partsWhere(
    root,
    (code) => code.kind === "assign" && code.target.kind === "name",
  );
  const imports = text.split("\n").filter((line) => /\b(import|require)\b/.test(line));
  const isImported = ({ value, target }) =>
    imports.some((line) => line.includes(target.name)) ||
    partsWhere(value, ({ kind }) => kind === "import").length > 0;
  const vocabulary = dialect === "rb" ? RUBY : SCRIPT;
  const isKnown = (name) =>
    FIXED.test(name) ||
    library.isBuiltIn(name) ||
    library.isBuiltInClass(name) ||
    library.namesIterator(name) ||
    [...vocabulary.methods.keys()].some((path) => path.endsWith(`.${name}`)) ||
    [vocabulary.methods, vocabulary.hostMembers, library.viewChangers].some(
      (table) => table.has(name) || table.has(`${name}=`) || table.has(`${name}?`),
    );
  const names = [
    ...assignments.filter((one) => !isImported(one)).map(({ target }) => target.name),
    ...classes.all.flatMap((cls) => [cls.declaration ? cls.name : null, ...cls.methods.keys()]),
    ...[...fieldWrites]
      .filter(([, [write]]) => write.target.object.name === "this")
      .map(([name]) => name),
  ];
  return new Set(
    names
      .filter((name) => name && !isKnown(name))
      .map((name) => name.replace(/[?!=]$/, ""))
      .filter((name) => !isKnown(name)),
  );
}

function renamed(text, names) {
  const order = [...names].sort();
  // An escape such as `\n` and a literal such as `%w[…]` are no names.
  return text.replace(/(?<![\\%\w])\w+/g, (word) =>
    names.has(word) ? `${/^[A-Z]/.test(word) ? "Zq" : "zq"}${order.indexOf(word)}` : word,
  );
}

const reformatted = (text) =>
  text.replace(/^ +/gm, (indent) => "\t".repeat(indent.length)).replaceAll("\n", "\r\n\r\n");

test.each(allFragments().filter((_, at) => at % STRIDE === 0))(
  "$name",
  async ({ text, dialect, line }) => {
    const conclusionOf = async (source, at) => {
      const { report } = await inspectText(source, { dialect, line: at || undefined });
      return [report.verdict.conclusion, report.findings[0]?.kind];
    };
    const other = reformatted(renamed(text, await ownNames(text, dialect)));
    expect(await conclusionOf(other, line && 2 * line - 1)).toEqual(await conclusionOf(text, line));
  },
);
