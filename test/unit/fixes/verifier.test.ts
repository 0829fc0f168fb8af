import { afterAll, describe, expect, it } from "vitest";
import { bestFix, repairOf } from "../../../src/fixes/offer";
import { Verifier } from "../../../src/fixes/verifier";
import { fileOf } from "./programs";
import { context, diagnosticIn, fixesOf } from "./support";

afterAll(() => context.inspector.dispose());

/** Judges a fix that is given as pairs of old and new text, as if a writer had made it. */
async function judge(path, text, ...replacements) {
  const file = fileOf(path, text);
  const diagnostic = await diagnosticIn(file);
  const repair = await repairOf(file, diagnostic, context);
  const edits = replacements.map(([old, replacement]) => {
    const start = text.indexOf(old);
    expect(start).not.toBe(-1);
    return { start, end: start + old.length, text: replacement };
  });
  return (
    await new Verifier({ ...context, file, diagnostic }, repair).judge({
      edits,
      reading: "snapshot",
    })
  ).status;
}

// In each trap the wrong fix is right on the file's own data, or differs only in what is not printed.
const TRAPS = [
  {
    trap: "a copy makes indices stale",
    path: "a.js",
    text: "const a = [1, 2, 4];\na.forEach((x, i) => { if (x === 1) a.splice(i, 1); });",
    wrong: [["a.forEach", "a.slice().forEach"]],
    right: [
      ["a.forEach", "a.slice().forEach"],
      ["splice(i,", "splice(a.indexOf(x),"],
    ],
  },
  {
    trap: "a reverse loop reverses what is printed",
    path: "a.js",
    text: "const a = [1, 2, 4];\nfor (let i = 0; i < a.length; i++) { console.log(a[i]); if (a[i] === 1) a.splice(i, 1); }",
    wrong: [["let i = 0; i < a.length; i++", "let i = a.length - 1; i >= 0; i--"]],
    right: [["splice(i,", "splice(i--,"]],
  },
  {
    trap: "a reverse loop reverses a text that is never printed",
    path: "a.js",
    text: "const a = [1, 2, 4]; let all = '';\nfor (let i = 0; i < a.length; i++) { all += a[i]; if (a[i] === 1) a.splice(i, 1); }",
    wrong: [["let i = 0; i < a.length; i++", "let i = a.length - 1; i >= 0; i--"]],
    right: [["splice(i,", "splice(i--,"]],
  },
  {
    trap: "a reverse loop reverses the calls of a stand-in",
    path: "a.js",
    text: "export function f(a) {\nfor (let i = 0; i < a.length; i++) { audit(a[i].id); if (a[i].done) a.splice(i, 1); } }",
    wrong: [["let i = 0; i < a.length; i++", "let i = a.length - 1; i >= 0; i--"]],
    right: [["splice(i,", "splice(i--,"]],
  },
  {
    trap: "a reverse loop returns another element",
    path: "a.js",
    text: "function f(a) {\nfor (let i = 0; i < a.length; i++) { if (a[i] > 1) return a[i]; a.splice(i, 1); } }\nf([1, 2, 4]);",
    wrong: [["let i = 0; i < a.length; i++", "let i = a.length - 1; i >= 0; i--"]],
    right: [["splice(i,", "splice(i--,"]],
  },
  {
    trap: "filter on a parameter leaves the caller's array",
    path: "a.js",
    text: "function f(a) {\nfor (const x of a) if (x === 1) a.splice(a.indexOf(x), 1);\n}\nf([1, 2, 4]);",
    wrong: [
      [
        "for (const x of a) if (x === 1) a.splice(a.indexOf(x), 1);",
        "a = a.filter((x) => x !== 1);",
      ],
    ],
    right: [["of a)", "of [...a])"]],
  },
  {
    trap: "filter leaves an alias",
    path: "a.js",
    text: "let a = [1, 2, 4]; const b = a;\nfor (const x of a) if (x === 1) a.splice(a.indexOf(x), 1);",
    wrong: [
      [
        "for (const x of a) if (x === 1) a.splice(a.indexOf(x), 1);",
        "a = a.filter((x) => x !== 1);",
      ],
    ],
    right: [["of a)", "of [...a])"]],
  },
  {
    trap: "a cached length does not follow i--",
    path: "a.js",
    text: "const a = [1, 2, 4];\nfor (let i = 0, n = a.length; i < n; i++) if (a[i] === 1) a.splice(i, 1);",
    wrong: [["splice(i,", "splice(i--,"]],
    right: [
      ["splice(i,", "splice(i--,"],
      ["i < n", "i < a.length"],
    ],
  },
  {
    trap: "the opposite comparison loses NaN",
    path: "a.js",
    text: "let a = [1, NaN, 4];\nfor (const x of a) if (x < 2) a.splice(a.indexOf(x), 1);",
    wrong: [
      ["for (const x of a) if (x < 2) a.splice(a.indexOf(x), 1);", "a = a.filter((x) => x >= 2);"],
    ],
    right: [
      [
        "for (const x of a) if (x < 2) a.splice(a.indexOf(x), 1);",
        "a = a.filter((x) => !(x < 2));",
      ],
    ],
  },
  {
    trap: "a break only hides the finding",
    path: "a.js",
    text: "const a = [1, 2, 4];\nfor (let i = 0; i < a.length; i++) if (a[i] === 1) { a.splice(i, 1); }",
    wrong: [["1); }", "1); break; }"]],
    right: [["1); }", "1); i--; }"]],
  },
  {
    trap: "a default sort orders indices as text",
    path: "a.js",
    text: "const a = [...'abcdefghijkl'], gone = [];\na.forEach((x, i) => { if (x === 'c' || x === 'k') gone.push(i); });\nfor (const i of gone) a.splice(i, 1);",
    wrong: [["of gone)", "of [...gone].sort().reverse())"]],
    right: [["of gone)", "of [...gone].sort((p, q) => q - p))"]],
  },
  {
    trap: "a shallow copy shares the rows",
    path: "a.js",
    text: "const row = [0], grid = Array(2).fill(row);\ngrid[0][0] = 1;",
    wrong: [["Array(2).fill(row)", "Array(2).fill([...row])"]],
    right: [["Array(2).fill(row)", "Array.from({ length: 2 }, () => [...row])"]],
  },
  {
    trap: "delete removes every equal element under reverse_each",
    path: "a.rb",
    text: "a = [1, 2, 3]\nvisits = 0\na.each { |n| visits += n; a.delete(n) if n == 1 }\nnil",
    wrong: [["a.each", "a.reverse_each"]],
    right: [["a.each", "a.dup.each"]],
  },
  {
    trap: "reject! gives nil when it removed nothing",
    path: "a.rb",
    text: "def f(a) = a.each { |n| a.delete(n) if n == 1 }\nf([1, 2, 3])",
    wrong: [["each { |n| a.delete(n) if", "reject! { |n|"]],
    right: [["each { |n| a.delete(n) if", "delete_if { |n|"]],
  },
  {
    trap: "dup.each gives the copy",
    path: "a.rb",
    text: "a = [1, 2, 3]\nleft = a.each { |n| a.delete(n) if n == 1 }",
    wrong: [["a.each", "a.dup.each"]],
    right: [["each { |n| a.delete(n) if", "delete_if { |n|"]],
  },
];

describe.each(TRAPS)("$trap", ({ path, text, wrong, right }) => {
  it("fails the wrong fix, and passes a right one", async () => {
    expect(await judge(path, text, ...wrong)).toBe("failed");
    expect(await judge(path, text, ...right)).toBe("verified");
  });
});

describe("a verified offer", () => {
  const verified = (path, text, inputs) => fixesOf(fileOf(path, text), { verify: true, inputs });
  const sweep = "for (let i = 0; i < a.length; i++) if (a[i] % 2) a.splice(i, 1);";

  it("prefers its first fix, and says what the re-run showed", async () => {
    const fixes = await verified("a.js", `const a = [1, 7, 3, 5];\n${sweep}`);
    expect(fixes.map(({ isPreferred }) => isPreferred)).toEqual([true, false, false]);
    expect(fixes[0].evidence).toMatch(/^re-ran on \d+ inputs: visits all 4, leaves \[\]$/);
  });

  it("tries the user's inputs first", async () => {
    const [fix] = await verified("a.js", `export function f(a) { ${sweep} }`, { a: "[9, 9, 8]" });
    expect(fix.evidence).toContain("visits all 3, leaves [8]");
  });

  it.each([
    ["a.js", `const a = Array.from({ length: 5000 }, (_, n) => (n > 900 ? n : 0));\n${sweep}`],
    ["a.rb", "a = (1..900).to_a\na.each { |n| a.delete(n) if n > 500 && n.odd? }"],
  ])("is tried on a part of a large collection in %s", async (path, text) => {
    const file = fileOf(path, text);
    expect(await bestFix(file, await diagnosticIn(file), context)).toMatchObject({
      status: "verified",
    });
  });

  it("is not held back by chance or the clock", async () => {
    const body = "{ console.log(Math.random(), Date.now()); a.splice(a.indexOf(x), 1); }";
    const [fix] = await verified("a.js", `const a = [1, 2];\nfor (const x of a) ${body}`);
    expect(fix.status).toBe("verified");
  });

  it("is labelled, and not preferred, where no input shows the fault", async () => {
    const text = `const a = [1, 2];\n${sweep.replace("a[i] % 2", "a.length > 5000")}`;
    const fixes = await verified("a.js", text);
    expect(fixes[0]).toMatchObject({ status: "unverified", isPreferred: false });
    expect(fixes[0].evidence).toContain("no input was found that shows the fault");
  });

  it("prefers nothing where a printed index could mean two things", async () => {
    const text =
      "const a = [1, 3, 2];\na.forEach((x, i) => { console.log(i); if (x % 2) a.splice(i, 1); });";
    const fixes = await verified("a.js", text);
    expect(fixes.map(({ id }) => id)).toEqual(
      expect.arrayContaining(["step-back", "offset-index"]),
    );
    expect(fixes.some(({ isPreferred }) => isPreferred)).toBe(false);
  });

  it("is not verified where a stand-in answers for a library that computes", async () => {
    const text = (module, test) =>
      `import * as lib from "${module}";\nconst a = ["x", "y"];\n${sweep.replace("a[i] % 2", test)}`;
    const [computed] = await verified("a.js", text("node:zlib", "lib.crc32(a[i])"));
    expect(computed).toMatchObject({
      status: "unverified",
      evidence: expect.stringMatching(/stand-in for lib/),
    });
    const [asked] = await verified("a.js", text("some-package", "lib.isStale(a[i])"));
    expect(asked.isPreferred).toBe(true);
  });

  it("is not preferred where an unknown test sees the collection, or a listener must call back", async () => {
    const [tested] = await verified(
      "a.js",
      `export function f(a) { ${sweep.replace("a[i] % 2", "isSpare(a, a[i])")} }`,
    );
    expect(tested).toMatchObject({ status: "unverified", isPreferred: false });
    const [supposed] = await verified(
      "a.js",
      `export class Bus {
        all = [];
        off(f) { this.all.splice(this.all.indexOf(f), 1); }
        emit() { for (const f of this.all) f(); }
      }`,
    );
    expect(supposed).toMatchObject({
      status: "verified",
      isPreferred: false,
      caution: expect.stringMatching(/only/),
    });
  });

  it("is not offered where the element that it no longer skips makes the code raise", async () => {
    const loop = "for (const x of a) if (x.done) a.splice(a.indexOf(x), 1);";
    expect(await verified("a.js", `const a = [{ done: true }, null, {}];\n${loop}`)).toEqual([]);
  });

  it.each([
    [
      "a.js",
      "const a = [1, 1, 2];\nconst held = () => a;\nfor (const x of held()) if (x < 2) a.splice(a.indexOf(x), 1);",
      "held()",
    ],
    [
      "a.rb",
      "@a = [1, 3, 2]\n@a.itself.to_a.each { |n| @a.delete(n) if n.odd? }\nnil",
      "@a.itself.to_a",
    ],
  ])(
    "speaks in the file's words where the collection has no name in %s",
    async (path, text, name) => {
      const [fix] = await verified(path, text);
      expect(fix.title).toBe(`Walk a copy of ${name}`);
      expect(fix.evidence).toMatch(/visits all 3$/);
    },
  );

  it("removes no bystander where only an inner list with a double shows it", async () => {
    const text = `const a = [1, 2, 3], b = [1, 2];
      a.forEach((x, i) => { for (const y of b) if (x === y) a.splice(i, 1); });`;
    const byOffset = [
      ["a.forEach(", "let gone = 0; a.slice().forEach("],
      ["splice(i,", "splice(i - gone++,"],
    ];
    expect(await judge("a.js", text, ...byOffset)).toBe("failed");
    expect((await verified("a.js", text)).map(({ id }) => id)).toEqual([
      "step-back",
      "remove-after",
    ]);
  });

  it("is tried on the loop alone, and is unsafe, in a very long function", async () => {
    const text = `export function f(a) {\n${"log(a.length);\n".repeat(2500)}${sweep}\n}`;
    const [fix] = await verified("a.js", text);
    expect(fix).toMatchObject({
      status: "verified",
      caution: expect.stringMatching(/code around it/),
    });
  });
});
