// What each input is called, and how its value gets to the code.
import type { Path } from "../../../inputs/datum";
import { SET_UP } from "../../../inputs/scene";
import type { Code } from "../../../ir/code";
import { moduleOf, textOf } from "../../../ir/module";
import { contains, type Span } from "../../../source/file";
import { BLOCK } from "../lower/context";
import * as Ruby from "../syntax/tree";
import type { Excerpt } from "./excerpt";
import type { Files } from "./file/files";
import { findAll, type Source } from "./file/source";
import { identifiersIn } from "./words";
import { type Delivery, SUBSTITUTE } from "./write/inputs";

export interface Place {
  readonly name: string;
  readonly delivery: Delivery;
}

export class Places {
  constructor(
    private readonly files: Files,
    private readonly excerpt: Excerpt,
  ) {}

  at({ root, steps }: Path): Place | undefined {
    const [step, deeper] = steps;
    if (deeper || (step && step.by !== "field")) return undefined;
    if (root.from === "literal") return this.literalAt(root.code);
    const owner = this.textOf(root);
    if (step) {
      const member = step.name === "*" ? "method_missing" : step.name;
      const field = step.isVariable ? `@${member}` : member;
      return {
        name: root.from === "self" ? field : `${owner}.${member}`,
        delivery: { to: "field", receiver: owner, field },
      };
    }
    const name =
      root.from === "expression"
        ? this.excerpt.substitute!.name
        : root.from === "variable" && root.variable.name === BLOCK
          ? this.blockName
          : owner;
    if (
      root.from !== "variable" ||
      !/^([A-Z]|@@)/.test(root.variable.name) ||
      root.variable.writes.length === 0
    )
      return { name, delivery: this.deliveryOf(name) };
    return {
      name: root.variable.name,
      delivery: { to: "constant", path: this.pathOf(root.variable.name, root.code) },
    };
  }

  /** For a value that the user gave under a name which inference did not come to. */
  named(name: string, isProgram: boolean): Delivery | undefined {
    const { source, statements, method } = this.excerpt;
    const write = statements.find((node) => isWrite(node) && node.name === name);
    if (isProgram)
      return write && isWrite(write)
        ? { to: "literal", source, span: source.spanOf(write.value) }
        : undefined;
    const isMentioned = (text: string) =>
      identifiersIn(name)
        .slice(0, 1)
        .every((word) => identifiersIn(text).includes(word));
    const isSpecial =
      [SET_UP, this.blockName, this.excerpt.substitute?.name].includes(name) ||
      (name === "method_missing" && !!method);
    const isLocal =
      findAll(
        method ?? source.program,
        (node) => node instanceof Ruby.LocalVariableReadNode && node.name === name,
      ).length > 0;
    if (isSpecial) return this.deliveryOf(name);
    // A local variable that the code assigns itself would lose the value at once.
    if (isLocal)
      return statements.some(
        (node) => findAll(node, (part) => isWrite(part) && part.name === name).length > 0,
      )
        ? undefined
        : { to: "variable" };
    const isPlain = /^(@@?|\$)?[\w:]+(\.\w+)?[?!]?$/.test(name) && name !== "self";
    return isPlain && this.files.outline.sources.some(({ text }) => isMentioned(text))
      ? this.deliveryOf(name, false)
      : undefined;
  }

  /** The code by which an input's expression can name a root. */
  textOf(root: Path["root"]): string {
    if (root.from !== "variable")
      return root.from === "local"
        ? root.name
        : root.from === "super"
          ? "super"
          : root.from === "expression"
            ? SUBSTITUTE
            : "self";
    const { variable, code } = root;
    if (variable.selfOf)
      return (variable.selfOf.instances ?? variable.selfOf).path ?? variable.name;
    if (!/^[A-Z]/.test(variable.name)) return variable.name;
    return variable.writes.length > 0
      ? this.pathOf(variable.name, code)
      : textOf(code).replace(/^::/, "");
  }

  private get blockName(): string {
    return this.excerpt.method?.parameters?.block?.name ?? "&block";
  }

  private deliveryOf(name: string, mayBeLocal = true): Delivery {
    if (name === this.excerpt.substitute?.name) return { to: "substitute" };
    if (name === this.blockName) return { to: "block" };
    if (name === "self" || name === "super" || name === SET_UP) return { to: name };
    const [receiver, field] = name.split(".") as [string, string?];
    if (field) return { to: "field", receiver, field };
    if (/^[A-Z]/.test(name)) return { to: "constant", path: name };
    return /^(\$|@@)/.test(name) || (mayBeLocal && name !== "method_missing")
      ? { to: "variable" }
      : { to: "field", receiver: "self", field: name };
  }

  private literalAt(code: Code): Place | undefined {
    const source = this.sourceOf(code);
    const around = nodesAround(source, code);
    const write = around.findLast(isWrite);
    const isWhole =
      !!write &&
      [
        write.value,
        write.value instanceof Ruby.CallNode &&
          write.value.name === "freeze" &&
          write.value.receiver,
      ].some((value) => value && contains(code, source.spanOf(value)));
    const pair = around.findLast((node) => node instanceof Ruby.AssocNode);
    const key =
      write &&
      pair &&
      contains(code, source.spanOf(pair.value)) &&
      source.textOf(pair.key).replace(/^(\w+):$/, ":$1");
    const name = isWhole
      ? write.name
      : key
        ? `${write.name}[${key}]`
        : textOf(code).replace(/\s+/g, " ");
    const path =
      isWhole && write instanceof Ruby.ConstantWriteNode ? this.pathOf(name, code) : undefined;
    return { name, delivery: { to: "literal", source, span: code, path } };
  }

  /** Such as `Shop::LIMIT`, for a constant that is defined at this code. */
  private pathOf(name: string, code: Code): string {
    const { path } = this.files.outline.bodyAround(
      nodesAround(this.sourceOf(code), code).reverse(),
    ).owner;
    return path ? `${path}::${name}` : name;
  }

  private sourceOf(code: Code): Source {
    return this.files.outline.sources.find(({ file }) => file.path === moduleOf(code).file.path)!;
  }
}

/** Outermost first. */
function nodesAround(source: Source, span: Span): Ruby.Node[] {
  const found: Ruby.Node[] = [];
  Ruby.walk(source.program, (node) => contains(source.spanOf(node), span) && found.push(node) > 0);
  return found;
}

function isWrite(node: Ruby.Node): node is Ruby.LocalVariableWriteNode | Ruby.ConstantWriteNode {
  return /^(\w+Variable|Constant)(Or)?WriteNode$/.test(node.constructor.name);
}
