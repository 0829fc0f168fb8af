import fc from "fast-check";
import { test } from "vitest";
import { runInNode } from "../../support/javascript-engine";
import { recordedVariables } from "../../support/recorded-variables";

test("recorded variables equal those of an untraced run", async () => {
  const property = recordedVariables({
    dialect: "js",
    setUp: "let a = 1, b = 2, s = 'x';\nconst bump = () => { a += 10; };",
    loops: [
      (body) => `for (let i = 0; i < 4; i++) {\n${body}\n}`,
      (body) => `for (const i of [3, 1, 2]) {\n${body}\n}`,
      (body) => `for (const i of (function* () { yield 5; yield 6; })()) {\n${body}\n}`,
      (body) => `let i = 5;\nwhile (i-- > 2) {\n${body}\n}`,
      (body) => `[3, 1, 2].forEach((i) => {\n${body.replace(/continue|break/g, "return")}\n});`,
      (body) =>
        `new Set([4, 1]).forEach(function (i) {\n${body.replace(/continue|break/g, "return")}\n});`,
    ],
    statements: [
      "a += i;",
      "b = a * 2 - b;",
      "[a, b] = [b, a + b];",
      "s += i;",
      "if (i % 2) b++; else a -= 3;",
      "if (a++ > 3) s = 'big';",
      "if (b > 4) continue;",
      "if (a > 12) break;",
      "for (let k = 0; k < 2; k++) b += k + 1;",
      "try { a *= 2; throw 0; } catch { b = 0; }",
      "switch (i) { case 1: s = 'one'; }",
      "bump();",
    ],
    print: (counter) => `console.log(JSON.stringify([${counter}, a, b, s]));`,
    run: (text) => runInNode(text).output,
  });
  await fc.assert(property, { seed: 14, numRuns: 300 });
});
