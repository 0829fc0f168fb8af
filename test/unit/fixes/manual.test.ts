// Each diff in the manual is what the fix that it stands under makes of the code.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { fileOf } from "./programs";
import { context, fixesOf } from "./support";

afterAll(() => context.inspector.dispose());

const manual = readFileSync("docs/fixes.md", "utf8").replaceAll("\r\n", "\n");
const examples = manual.split(/^### /m).flatMap((section) =>
  [...section.matchAll(/^```diff (\w+)\n([^]*?)^```/gm)].map(([, extension, diff]) => {
    const without = (sign) =>
      diff.replace(new RegExp(`^[${sign}].*\n`, "gm"), "").replace(/^./gm, "");
    return { id: section.split("`")[1], extension, before: without("+"), after: without("-") };
  }),
);

test.each(examples)("$id in $extension", async ({ id, extension, before, after }) => {
  const fixes = await fixesOf(fileOf(`example.${extension}`, before));
  expect(fixes.find((fix) => fix.id === id)?.text).toBe(after);
});

test("every fix has an example", () => {
  const ids = readFileSync("src/fixes/repair.ts", "utf8").match(/(?<=LoopFixId[^;]*\| ")[a-z-]+/g);
  expect(new Set(examples.map(({ id }) => id))).toEqual(new Set(ids));
});
