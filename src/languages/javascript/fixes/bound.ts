import type { AnyNode } from "acorn";
import { replace } from "../../../fixes/layout";
import { planLiveBound } from "../../../fixes/loop/plans";
import type { Span, TextEdit } from "../../../source/file";
import type { Loop } from "./head";
import type { Script } from "./script";

/** Tests the length of `list` in place of one that was read once. Null for any other bound. */
export function followLength({ model, script, collection }: Loop, list: string): TextEdit[] | null {
  const edits = planLiveBound(model)?.flatMap(({ bound, value, isOnlyTested }) => [
    replace(bound, script.layout.editedText(value, [replace(collection, list)])),
    ...(isOnlyTested ? dropDeclarator(script, value) : []),
  ]);
  return edits ?? null;
}

export function dropDeclarator(script: Script, value: Span): TextEdit[] {
  const declarator = script.parentOf(script.expressionAt(value));
  const declaration = script.parentOf(declarator);
  if (declaration.type !== "VariableDeclaration") return [];
  const list: readonly AnyNode[] = declaration.declarations;
  const [previous, next] = [-1, 1].map((offset) => list[list.indexOf(declarator) + offset]);
  if (previous) return [replace({ start: previous.end, end: declarator.end }, "")];
  if (next) return [replace({ start: declarator.start, end: next.start }, "")];
  const { type } = script.parentOf(declaration);
  if (type === "ForStatement") return [replace(declaration, "")];
  return type === "ExportNamedDeclaration" ? [] : [script.layout.remove(declaration)];
}
