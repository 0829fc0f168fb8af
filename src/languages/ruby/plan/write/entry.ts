import type { Snippet } from "../../../../source/snippet";
import * as Ruby from "../../syntax/tree";
import { findAll } from "../file/source";
import type { Excerpt } from "../excerpt";
import type { Outline } from "../file/outline";
import { symbolNotation } from "./notation";
import { Code } from "./code";
import { needsOf, reopen, writeDefinitions, writeRequires } from "./definitions";
import { type Delivered, literalReplacements, SUBSTITUTE, SUPPORT, writeInputs } from "./inputs";
import { withoutRelativeRequires } from "./program";

/**
 * The definitions that an excerpt needs, and then the excerpt as a method of its class. That method has
 * the name and parameters of the one it comes from, so `return`, `yield` and `super` keep their
 * meaning. It sets the inputs itself, where they can refer to `self` and to one another.
 */
export function entrySnippet(
  excerpt: Excerpt,
  outline: Outline,
  given: readonly Delivered[],
  extensions: readonly string[],
): Snippet {
  const { source, statements, method, body, isStatic, substitute } = excerpt;
  const inputs = given.map(asConstant);
  const replacements = [
    ...literalReplacements(inputs),
    ...withoutRelativeRequires(outline.sources),
  ];
  if (substitute) {
    const text = substitute.walker ? `${SUBSTITUTE}.${substitute.walker}` : SUBSTITUTE;
    replacements.push({
      ...substitute,
      source,
      write: (code) => code.writeInPlaceOf(source, substitute, text),
    });
  }
  const code = new Code(replacements);
  const texts = statements.map(source.textOf);
  const callsSuper = method && statements.some((node) => findAll(node, isSuper).length > 0);
  const inputTexts = inputs.flatMap(({ input }) => [input.name, input.value]);
  const needs = needsOf(outline, body, [...texts, ...inputTexts, callsSuper ? method.name : ""]);
  code.line("IterationInputs.stand_in_for_libraries");
  if (extensions.length > 0)
    code.line(
      `IterationInputs.stand_in_on_any_object(${extensions.map(symbolNotation).join(", ")})`,
    );
  writeRequires(code, needs);
  writeDefinitions(code, outline.top, needs);

  const closing = reopen(code, body);
  const name = method?.name ?? "inspected_code";
  const isList = inputs.some(({ delivery }) => delivery.to === "self");
  code.line(
    `IterationInputs.enter(self, ${symbolNotation(name)}, static: ${isStatic}, list: ${isList}) do`,
  );
  code.write(`def ${isStatic ? "self." : ""}${name}(`);
  if (method?.parameters) code.copy(source, source.spanOf(method.parameters));
  code.line(")");
  writeInputs(code, inputs);
  // A loop of one round gives `next` and `break` something to leave, where theirs was left behind.
  const jumps = statements.some(hasStrayJump);
  code
    .line(jumps ? "begin" : "")
    .statements(source, statements)
    .line(jumps ? "end while false" : "");
  return code.line("end").line("end").write(closing).build(SUPPORT);
}

/** A constant is set again once all classes exist, since its new value may name them. */
function asConstant({ delivery, input }: Delivered): Delivered {
  const path = delivery.to === "literal" && input.origin !== "file" && delivery.path;
  return { input, delivery: path ? { to: "constant", path } : delivery };
}

function isSuper(node: Ruby.Node): boolean {
  return node instanceof Ruby.SuperNode || node instanceof Ruby.ForwardingSuperNode;
}

function hasStrayJump(node: Ruby.Node): boolean {
  if (
    node instanceof Ruby.NextNode ||
    node instanceof Ruby.BreakNode ||
    node instanceof Ruby.RedoNode
  )
    return true;
  const takesJumps = /^(Block|Lambda|While|Until|For)Node$/.test(node.constructor.name);
  return !takesJumps && node.compactChildNodes().some(hasStrayJump);
}
