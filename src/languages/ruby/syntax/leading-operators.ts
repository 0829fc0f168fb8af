import { applyEdits, type TextEdit } from "../../../source/file";
import { parseRuby } from "./parse";
import { AndNode, OrNode, walk } from "./tree";

const MAY_LEAD = /^[ \t]*(?:&&|\|\||and\b|or\b)/m;

/**
 * Ruby 4.0 lets `&&`, `||`, `and` and `or` start a line, and the engine is Ruby 3.4. Each moves up
 * to the end of its left operand, so every line keeps its number.
 */
export function withTrailingOperators(code: string): string {
  if (!MAY_LEAD.test(code)) return code;
  const { program, spanOf, textOf } = parseRuby(code);
  const edits: TextEdit[] = [];
  walk(program, (node) => {
    if (!(node instanceof AndNode || node instanceof OrNode)) return;
    const { end } = spanOf(node.left);
    const operator = spanOf(node.operatorLoc);
    if (!code.slice(end, operator.start).includes("\n")) return;
    edits.push(
      { start: end, end, text: ` ${textOf(node.operatorLoc)}` },
      { ...operator, text: "" },
    );
  });
  return applyEdits(code, edits);
}
