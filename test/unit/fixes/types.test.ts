// Each fix of a TypeScript program is held against TypeScript's own checker.
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { offerFixes } from "../../../src/fixes/offer";
import { applyEdits } from "../../../src/source/file";
import { fileOf } from "./programs";
import { context, diagnosticIn } from "./support";

afterAll(() => context.inspector.dispose());

const PROGRAMS = [
  "const rows = new Array(2).fill([]);\nrows[0].push(1);",
  "const seats = Array(2).fill({ taken: false });\nseats[0].name = 'Ada';",
  "const grid = Array(2).fill(Array(2).fill(0));\ngrid[0][0] = 1;\ngrid[1] = null;",
  "const rows: number[][] = Array(2).fill([]);\nrows[0]!.push(1);",
  "const seats: { id: number }[] = Array(2).fill({});\nseats[0]!.id = 1;",
  "function f(a: { n: number }[]) {\n  a.forEach((x, i) => {\n    if (x.n) a.splice(i, 1);\n  });\n}",
  "function f(a: number[]) {\n  for (const [i, x] of a.entries()) {\n    if (x > 1) a.splice(i, 1);\n  }\n}",
  "function f(a: number[]) {\n  for (const k in a) {\n    if (a[k]) a.splice(parseInt(k), 1);\n  }\n}",
  "function f(o: { a?: number[] }) {\n  for (const x of o.a!) if (x) o.a!.splice(o.a!.indexOf(x), 1);\n}",
  "function f(a: number[], b: number[]) {\n  for (const x of a) {\n    if (x) {\n      b.push(x);\n      a.splice(a.indexOf(x), 1);\n    }\n  }\n}",
  "function f(a: number[], b: number[]) {\n  a.forEach((x, i) => {\n    b.forEach((y) => {\n      if (x === y) a.splice(i, 1);\n    });\n  });\n}",
  "const a = [1, 1];\nfunction drop(x: number, i: number) {\n  if (x) a.splice(i, 1);\n}\na.forEach(drop);",
  "function f(a: number[]) {\n  for (let i = 0; i < a.length; i++) {\n    if (a[i]) a.splice(i, 1);\n  }\n}",
];
const OPTIONS = { strict: true, noUncheckedIndexedAccess: true };

test("no fix makes a program that type-checks stop doing so", async () => {
  const config = fileOf("tsconfig.js", JSON.stringify({ compilerOptions: OPTIONS }));
  const readSource = async (path) => (path.endsWith("tsconfig.json") ? config : undefined);
  const texts = [];
  for (const text of PROGRAMS) {
    const file = fileOf("a.ts", text);
    const diagnostic = await diagnosticIn(file);
    const fixes = await offerFixes(file, diagnostic, { verify: false }, { ...context, readSource });
    expect(fixes.length, text).toBeGreaterThan(0);
    texts.push(text, ...fixes.map(({ edits }) => applyEdits(text, edits)));
  }

  const files = new Map(texts.map((text, at) => [`/${at}.ts`, `${text}\nexport {};`]));
  const options = {
    ...OPTIONS,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);
  const errors = [...files.keys()].flatMap((path) =>
    program.getSemanticDiagnostics(program.getSourceFile(path)),
  );
  expect(errors.map(({ file, messageText }) => [messageText, file.text])).toEqual([]);
});
