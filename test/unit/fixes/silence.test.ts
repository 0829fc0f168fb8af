import { afterAll, describe, expect, it } from "vitest";
import { silencingEdit, unsilenced } from "../../../src/fixes/silence";
import { checkFile } from "../../../src/rules/check";
import { sourceFrom } from "../../../src/source/embedded";
import { editedFile } from "../../../src/source/embedded/edits";
import { realText } from "../../../src/source/file";
import { fileOf } from "./programs";
import { context, outputOf } from "./support";

afterAll(() => context.inspector.dispose());

const NEXT = "iteration-inspector-disable-next-line skipped";
const SAME = "iteration-inspector-disable-line skipped";
const check = (file) => checkFile(file, context.readAsset);

async function silenced(file) {
  const [diagnostic] = await check(file);
  const edit = await silencingEdit(file, diagnostic, context.readAsset);
  const edited = edit && editedFile(file, [edit]);
  if (edited) expect(await check(edited)).toEqual([]);
  return edited && realText(edited);
}

describe("the comment", () => {
  it("keeps the indentation and the line ends", async () => {
    expect(await silenced(fileOf("a.rb", "a.each do |x|\r\n\ta.delete(x)\r\nend"))).toBe(
      `a.each do |x|\r\n\t# ${NEXT}\r\n\ta.delete(x)\r\nend`,
    );
  });

  it("extends one that is there", async () => {
    const text =
      "// iteration-inspector-disable-next-line aliased -- meant\nfor (const x of a) a.shift();";
    expect(await silenced(fileOf("a.js", text))).toContain("next-line aliased, skipped -- meant");
  });

  it("does not part another tool's comment from its line", async () => {
    const text = "// @ts-expect-error\nfor (const x of a) a.shift();";
    expect(await silenced(fileOf("a.ts", text))).toBe(`${text} // ${SAME}`);
  });

  it.each([
    ["JSX children", "<ul>\n  {a.map((x, i) => a.splice(i, 1))}\n</ul>;"],
    ["JSX text", "<p>\n  one\n  two {a.map((x, i) => a.splice(i, 1))} three\n</p>;"],
  ])("is no text among %s", async (_, text) => {
    expect(await silenced(fileOf("a.tsx", text))).toBe(
      text.replace("a.splice", `/* ${SAME} */ $&`),
    );
  });

  it.each([
    [
      "a template literal",
      "a.js",
      "const a = [1, 2, 3];\nconsole.log(`x\n${a.map((x, i) => a.splice(i, 1))}\ny`);",
    ],
    [
      "a string's continuation",
      "a.js",
      "const a = [1, 2];\nconsole.log('x\\\ny', a.map((x, i) => a.splice(i, 1)));",
    ],
    [
      "a heredoc",
      "a.rb",
      "a = [1, 2, 3]\nputs <<~TEXT\n  x\n  #{a.map { |x| a.delete(x) }}\n  y\nTEXT\n",
    ],
    [
      "a string of several lines",
      "a.rb",
      'a = [1, 2]\nputs "x\n#{a.map { |x| a.delete(x) }}\ny"\n',
    ],
    [
      "a line continuation",
      "a.rb",
      "a = [1, 2, 3]\nb = [0] \\\n  + a.map { |x| a.delete(x) }\np b\n",
    ],
    ["a call's continuation", "a.rb", "a = [1, 2, 3]\np \\\n  a.map { |x| a.delete(x) }\n"],
  ])("leaves what is printed alone in %s", async (_, path, text) => {
    const file = fileOf(path, text);
    const before = await outputOf(file, text);
    expect(before).toMatch(/1/);
    expect(await outputOf(file, await silenced(file))).toBe(before);
  });

  it("stays inside a script that shares its line with markup", async () => {
    const page = "<p>x</p><script>for (const x of a) a.shift();</script>\n";
    expect(await silenced(sourceFrom("a.html", page, "html"))).toBe(
      page.replace("</script>", ` // ${SAME}$&`),
    );
  });
});

it("tells a comment from a string that looks like one, for a run's findings", async () => {
  const loop = "for (const x of a) a.shift();";
  const [diagnostic] = await check(fileOf("a.js", loop));
  const heard = (text) => unsilenced(fileOf("a.js", text), [diagnostic], context.readAsset);
  expect(await heard(`${loop} // ${SAME}`)).toEqual([]);
  expect(await heard(`${loop} log("// ${SAME}");`)).toEqual([diagnostic]);
});
