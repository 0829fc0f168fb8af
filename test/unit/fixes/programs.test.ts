import { afterAll, describe, expect, it } from "vitest";
import { fixAll } from "../../../src/fixes/fix-all";
import { programsIn } from "./programs";
import { context, outputOf } from "./support";

afterAll(() => context.inspector.dispose());

const programs = [...programsIn("javascript.txt"), ...programsIn("ruby.txt")];

describe("fixing a whole file", () => {
  it.each(programs.filter(({ prints }) => prints !== undefined))(
    "gives $file.path its intended output",
    async ({ file, driver, prints, parts }) => {
      const { text, applied, left } = await fixAll(file, context, { unsafe: true });
      expect(await outputOf(file, text + driver)).toBe(prints);
      expect(left).toEqual([]);
      expect(applied.some(({ fix }) => fix.caution !== null)).toBe("unsafe" in parts);
    },
  );

  it.each(programs.filter(({ parts }) => "no fix" in parts))(
    "leaves $file.path",
    async ({ file }) => {
      const { text, left } = await fixAll(file, context);
      expect(text).toBe(file.text);
      expect(left.length).toBeGreaterThan(0);
    },
  );
});
