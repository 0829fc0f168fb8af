// A loop's recorded variables, held against a run of the same program with no probe, in which the
// program prints them itself.
import fc from "fast-check";
import { expect } from "vitest";
import { stepsOf } from "./steps";

/**
 * Each of `loops` puts a body in a loop whose counter is `i`. `statements` write `a`, `b` and `s`.
 * `print` prints the four on a line, and `run` gives a program's output.
 */
export function recordedVariables({ dialect, setUp, loops, statements, print, run }) {
  const body = fc.array(fc.constantFrom(...statements), { minLength: 1, maxLength: 4 });
  return fc.asyncProperty(fc.constantFrom(...loops), body, async (loop, body) => {
    const text = `${setUp}\n${loop(body.join("\n"))}`;
    const printing = `${setUp}\n${loop([print("i"), ...body].join("\n"))}\n${print("0")}`;
    const states = (await run(printing))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const { steps, report } = await stepsOf(text, dialect);
    expect(report.outcome).toBe("finished");
    expect(steps).toHaveLength(states.length);
    steps.forEach(({ variables }, round) => {
      // The counter shows as the round found it, and the others as the round left them.
      const [, a, b, s] = states[round + 1] ?? states[round];
      const expected = { a, b, s, ...(round + 1 < states.length && { i: states[round][0] }) };
      for (const [name, value] of Object.entries(expected)) {
        const isWritten =
          name === "i" ||
          new RegExp(`\\b${name}(, \\w\\]?)? ?(\\+\\+|[-+*]?=[^=])`).test(body.join("\n"));
        if (isWritten || name in variables)
          expect(variables[name], `${name} in\n${text}`).toBe(JSON.stringify(value));
      }
    });
  });
}
