import ts from "typescript";
import { expect, test } from "vitest";
import { parseScript } from "../../../src/languages/javascript/syntax/parse";

const WORDS = "assert asserts global keyof readonly unique declare module namespace type abstract";
const NAMED = [
  "export default function NAME(a): asserts a {}",
  "x = function NAME() {}; x = function* NAME() {}",
  "class NAME {}; x = class NAME {}",
  "x = async NAME => 1",
  "x = { get NAME() {}, set NAME(a) {}, async NAME() {} }",
].flatMap((form) => WORDS.split(" ").map((word) => form.replaceAll("NAME", word)));

const FORMS = [
  "x = <T extends object>(a: T) => a; x = <const T = 1>(a: T) => a",
  "class A extends B { override accessor a = 1; static override accessor b = 1 }",
  'type A = import("a", { with: { "resolution-mode": "import" } }).B<1>; x = [a, b]',
  "type F = <const M>(a: M) => M; type G = new <const M>(a: M) => M",
  "interface A { <const M>(a: M): M; f<const M>(a: M): M }",
  "@a(1, 2,) class A { @b(1,) c; f(@d(1,) e) {} }",
  "@a.b().c() @d!.e class A { @f [g] = 1 }",
  "class A { a: B\n@c() d: E }\ntype F = G\n@h class I {}",
  "class A { f?<T>(): T }",
  "export default abstract class {}",
  "x = import('a', { with: {} },)",
  "x = a ? (b) : c => d; x = a ? (b): c => d : e; x = a ? (b) => (c) : d => e",
  "import defer * as a from 'a'; import defer from 'b'",
  "x = get\ntype A = 1",
  "export const a: A; export { b }; interface B { c: C = 1; d(e = {}): void }",
];

test.each(["ts", "tsx"])("what TypeScript's parser accepts in a .%s file parses", (dialect) => {
  for (const text of [...NAMED, ...FORMS]) {
    const { parseDiagnostics } = ts.createSourceFile(`a.${dialect}`, text, ts.ScriptTarget.Latest);
    expect(parseDiagnostics, text).toEqual([]);
    expect(() => parseScript(text, dialect), text).not.toThrow();
  }
});

test("JavaScript keeps the errors that TypeScript leaves to its checker", () => {
  expect(() => parseScript("const a;", "js")).toThrow();
  expect(() => parseScript("x = <a />; export { b };", "jsx")).toThrow("not defined");
});

test("the colon after a parenthesis is the conditional's only where it has no other", () => {
  const { consequent } = parseScript("a ? (b) : c => d", "ts").program.body[0].expression;
  expect(consequent.type).toBe("Identifier");
  const typed = parseScript("a ? (b): c => d : e", "ts").program.body[0].expression;
  expect(typed.consequent.type).toBe("ArrowFunctionExpression");
});

// Each of these would outlast the test's time limit by years, were its time exponential.
test("deep nests of casts parse, and other ambiguous nests end with a reason", () => {
  const nest = (opening, inside) => `x = ${opening.repeat(60)}${inside}${")".repeat(60)}`;
  expect(parseScript(nest("<T>(", "a"), "ts").program.body).toHaveLength(1);
  expect(() => parseScript(nest("<T>(", "a b"), "ts")).toThrow("Unexpected token");
  expect(() => parseScript(nest("f<T>(", "a b"), "ts")).toThrow("nested too deeply");
});

test("two million blank lines parse", () => {
  expect(parseScript(`${"\n".repeat(2_000_000)}a`, "js").program.body).toHaveLength(1);
});

test("the attributes of an import type are listed, so that a run can leave them out", () => {
  const text = 'let a: import("a", { with: {} },).B = import("b", { with: {} })';
  const { typeAttributes } = parseScript(text, "ts");
  expect(typeAttributes.map(({ start, end }) => text.slice(start, end))).toEqual([
    ", { with: {} },",
  ]);
});
