import { literalText } from "../print/text";
import type { AnyNode } from "acorn";
import type { SourceFile, Span, TextEdit } from "../../../../source/file";
import type { SnippetBuilder } from "../../../../source/snippet";
import { isFunction } from "../../syntax/tree";
import { initialValueOf } from "../code/bindings";
import { findAll, isInside, moduleOf, parentOf, textOf } from "../code/module";
import { statementsOf } from "../code/typescript";
import { hasEffect } from "../program";
import type { Excerpt } from "../excerpt";
import type { Names } from "./names";
import { contentsOf, type Reference } from "./references";

/** Generated text, and stretches of the user's files, some of them under other text. */
export type Code = readonly (
  string | { readonly file: SourceFile; readonly span: Span; readonly text?: string }
)[];

export function writeCode(builder: SnippetBuilder, code: Code): void {
  for (const part of code) {
    if (typeof part === "string") builder.write(part);
    else if (part.text === undefined) builder.copy(part.file, part.span);
    else builder.replace(part.file, part.span, part.text);
  }
}

/** Copies the user's code, changing only what its new place calls for. */
export class Copier {
  constructor(
    private readonly excerpt: Excerpt,
    private readonly names: Names,
    /** The user's inputs, by the literal of the file that each replaces. */
    private readonly replacements: ReadonlyMap<AnyNode, string>,
  ) {}

  copy(node: AnyNode): Code {
    const { file } = moduleOf(node);
    const { references, removed } = contentsOf(this.excerpt, node);
    const replaced = [...this.replacements].filter(([literal]) => moduleOf(literal).file === file);
    const edits: TextEdit[] = [
      ...replaced.map(([{ start, end }, text]) => ({ start, end, text })),
      ...removed.map(({ start, end }) => ({ start, end, text: "{} = {}" })),
      ...this.guardsIn(node),
      ...references.flatMap((reference) => this.renaming(reference) ?? []),
    ];
    const code = [];
    let copied = node.start;
    for (const { start, end, text } of edits.sort(
      (a, b) =>
        a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start) || b.end - a.end,
    )) {
      if (start < copied || end > node.end) continue;
      code.push(
        { file, span: { start: copied, end: start } },
        { file, span: { start, end }, text },
      );
      copied = end;
    }
    return [...code, { file, span: { start: copied, end: node.end } }];
  }

  /** A constructor that refuses made-up arguments goes on with its next statement or field. */
  private guardsIn(node: AnyNode): TextEdit[] {
    const { extent, receiver, focus } = this.excerpt;
    if (
      extent !== "program" &&
      node.type === "PropertyDefinition" &&
      node.value?.type === "CallExpression"
    ) {
      const { start, end } = node.value;
      return [
        { start, end: start, text: `__inputs.orStandIn(${literalText(textOf(node.key))}, () => ` },
        { start: end, end, text: ")" },
      ];
    }
    const isOwn = !!receiver?.instanceOf && initialValueOf(receiver.instanceOf) === node;
    const constructor =
      node.type === "MethodDefinition" && node.kind === "constructor"
        ? node.value
        : isOwn
          ? node
          : undefined;
    if (
      extent === "program" ||
      !constructor ||
      !isFunction(constructor) ||
      isInside(focus.node, constructor)
    )
      return [];
    const isSuperCall = (each: AnyNode) =>
      each.type === "CallExpression" && each.callee.type === "Super";
    const mayFail = (each: AnyNode) =>
      !each.type.endsWith("Declaration") &&
      findAll(each, isSuperCall).length === 0 &&
      (hasEffect(each) || each.type === "IfStatement");
    return statementsOf(constructor.body)
      .filter(mayFail)
      .flatMap(({ start, end }) => [
        { start, end: start, text: ";try { " },
        { start: end, end, text: " } catch (__error) { __inputs.excuseInInstance(__error); }" },
      ]);
  }

  private renaming({ node, binding }: Reference): TextEdit | undefined {
    const name = this.names.of(binding);
    if (!("name" in node)) return { start: node.start, end: node.end, text: name };
    if (node.name === name) return undefined;
    const parent = parentOf(node);
    const holder =
      parent?.type === "AssignmentPattern" && parent.left === node ? parentOf(parent) : parent;
    const isShorthand = holder?.type === "Property" && holder.shorthand;
    // An identifier's own span takes in its type annotation.
    return {
      start: node.start,
      end: node.start + node.name.length,
      text: isShorthand ? `${node.name}: ${name}` : name,
    };
  }
}
