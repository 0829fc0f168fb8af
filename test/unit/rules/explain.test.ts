import { describe, expect, test } from "vitest";
import { explainAt } from "../../../src/explain/explain";
import type { SourceFile } from "../../../src/source/file";
import { plainText } from "../../../src/trace/view";
import { platform } from "../../support/platform";
import { js, rb } from "./snippets";

/** The hover at the `‸` in a snippet. */
async function hover(marked: SourceFile) {
  const file = { ...marked, text: marked.text.replace("‸", "") };
  const explanation = await explainAt(file, marked.text.indexOf("‸"), platform.readAsset);
  return (
    explanation && {
      on: file.text.slice(explanation.place.start, explanation.place.end),
      title: plainText(explanation.title),
      text: explanation.paragraphs.map(plainText).join("\n"),
      rule: explanation.diagnostic?.rule,
    }
  );
}

describe("on a diagnostic", () => {
  test("says why, and on the method's name also what it does", async () => {
    expect(await hover(js`a.forEach((x, i) => a.sp‸lice(i, 1));`)).toMatchObject({
      on: "a.splice(i, 1)",
      rule: "skipped",
      text: expect.stringMatching(/one slot to the left.*splice works in place.*removed elements/s),
    });
  });

  test("names the call that leads to a change in a helper", async () => {
    const found = await hover(rb`
      def drop(x) = @a.delete(‸x)
      def clear = @a.each { |x| drop(x) }`);
    expect(found?.text).toContain("through drop(x)");
  });

  test("the loop's method tells how it walks, and does not call the loop safe", async () => {
    const found = await hover(rb`a.ea‸ch { |x| a.delete(x) }`);
    expect(found?.text).toMatch(/re-reads the length each time.*returns its receiver/);
    expect(found?.title).not.toContain("safely");
  });

  test("forEach reads the length once", async () => {
    const found = await hover(js`a.for‸Each((x, i) => a.splice(i, 1));`);
    expect(found?.text).toContain("reads the length only once");
  });
});

test.each([
  ["counts down", js`f‸or (let i = a.length; i--; ) if (!a[i]) a.splice(i, 1);`],
  [
    "cursor stays on its slot",
    js`for (let i = 0; i < a.length; i++) if (!a[i]) a.sp‸lice(i--, 1);`,
  ],
  ["ends right after", js`f‸or (const x of a) if (!x) { a.splice(a.indexOf(x), 1); break; }`],
  ["separate collection", js`[...a].for‸Each((x) => a.splice(a.indexOf(x), 1));`],
  ["one for one", js`a.for‸Each((x, i) => a.splice(i, 1, x + 1));`],
  ["drains a", js`wh‸ile (a.length) use(a.shift());`],
  ["worklist", rb`a.ea‸ch { |x| a << x.up unless a.include?(x.up) }`],
  ["moves no other entry", rb`h.each { |k, v| h.del‸ete(k) if v.nil? }`],
  ["no equal element", rb`a.reverse_‸each { |x| a.delete(x) }`],
  ["does the removing itself", rb`a.rej‸ect! { |x| x.odd? }`],
])("a safe loop is explained: %s", async (reason, file) => {
  expect(await hover(file)).toMatchObject({
    title: "This loop changes its collection safely.",
    text: expect.stringContaining(reason),
    rule: undefined,
  });
});

test.each([
  ["an unknown step", js`f‸or (let i = 0; i < a.length; i = next(i)) a.splice(i, 1);`],
  ["an unguarded worklist", js`f‸or (const x of a) a.push(...x.links);`],
  ["a silenced fault", js`f‸or (const x of a) a.shift(); // iteration-inspector-disable-line`],
  ["an index that belongs to a copy", js`[...a].for‸Each((x, i) => a.splice(i + 1, 1));`],
  ["a removal from the end", js`f‸or (const x of a) if (x.bad) a.pop();`],
])("a loop is not called safe without a reason: %s", async (_name, file) => {
  expect((await hover(file))?.title ?? "").not.toContain("safely");
});

test.each([
  ["a loop that changes nothing", js`a.for‸Each((x) => use(x));`],
  ["a push onto another list", js`for (const x of a) b.pu‸sh(x);`],
  ["a splice outside any loop", js`a.spl‸ice(0, 1);`],
  ["other code in a changing loop", js`for (let i = a.length; i--; ) us‸e(a.splice(i, 1));`],
  ["text that does not parse", js`f‸or (const x of a) a.shift(`],
])("nothing is said on %s", async (_name, file) => {
  expect(await hover(file)).toBeNull();
});
