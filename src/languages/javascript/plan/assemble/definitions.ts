import type { AnyNode } from "acorn";
import { isFunction } from "../../syntax/tree";
import { type Binding, isClass } from "../code/bindings";
import { parentOf } from "../code/module";
import { isEnum, keyName } from "../code/typescript";
import { usesReceiver } from "../receiver";
import type { Excerpt } from "../excerpt";
import type { Code, Copier } from "./copy";
import type { Names } from "./names";
import { type Slice, valueIn } from "./slice";

type ClassNode = Extract<AnyNode, { superClass?: unknown }>;

/** Writes the definitions of a slice as top-level statements, wherever they stood in their files. */
export class Definitions {
  /** Code that needs the receiver's class around it, as methods for the copy of that class. */
  private readonly guests: Code[] = [];

  constructor(
    private readonly excerpt: Excerpt,
    private readonly slice: Slice,
    private readonly names: Names,
    private readonly copier: Copier,
  ) {}

  /** Call it for the receiver's class last, once all that it has to host is known. */
  codeFor(binding: Binding, declaration: AnyNode): Code {
    const isNamedFunction =
      declaration.type === "FunctionDeclaration" && binding.kind === "variable";
    if (isNamedFunction || isEnum(declaration)) return this.copier.copy(declaration);
    const target =
      declaration.type === "VariableDeclarator"
        ? this.copier.copy(declaration.id)
        : [this.names.of(binding)];
    const value = valueIn(declaration);
    return value
      ? ["var ", ...target, " = ", ...this.valueCode(value)]
      : ["var ", this.names.of(binding)];
  }

  /** Calls `body` as a function with the excerpt's `this`, `super` and private names. */
  withReceiver(body: Code, { isAsync = false, isGenerator = false } = {}): Code {
    const { receiver } = this.excerpt;
    const self = receiver ? this.names.of(receiver.binding) : "undefined";
    const [async, star] = [isAsync ? "async " : "", isGenerator ? "*" : ""];
    if (!receiver?.home) return [`(${async}function${star} () {\n`, ...body, `\n}).call(${self})`];
    const name = `__inspect${this.guests.length}`;
    this.guests.push([
      `${receiver.home.isStatic ? "static " : ""}${async}${star}${name}() {\n`,
      ...body,
      "\n}",
    ]);
    return [`${self}.${name}()`];
  }

  private valueCode(value: AnyNode): Code {
    if (isClass(value)) return this.classCode(value);
    const copy = this.copier.copy(value);
    const parent = parentOf(value);
    if (isFunction(value) && parent?.type === "Property" && parent.method) {
      return [`${value.async ? "async " : ""}function${value.generator ? "*" : ""} `, ...copy];
    }
    return usesReceiver(value)
      ? this.withReceiver(["return (", ...copy, ");"])
      : ["(", ...copy, ")"];
  }

  private classCode(node: ClassNode): Code {
    const members = node.body.body.filter((member) => this.slice.has(member));
    const guests = node === this.excerpt.receiver?.home?.node ? this.guests : [];
    const parts = [
      ...members.map((member) => this.copier.copy(member)),
      ...members.map(accessorFor),
      ...guests,
    ];
    return [
      `class ${node.id?.name ?? ""}`,
      ...(node.superClass ? [" extends (", ...this.copier.copy(node.superClass), ")"] : []),
      " {\n",
      ...parts.flatMap((part) => (part.length > 0 ? [...part, ";\n"] : [])),
      "}",
    ];
  }
}

/** Lets the inputs read and set a private field from outside, under the name "#field". */
function accessorFor(member: AnyNode): Code {
  if (member.type !== "PropertyDefinition" || member.key.type !== "PrivateIdentifier") return [];
  const name = keyName(member.key)!;
  const prefix = member.static ? "static " : "";
  return [
    `${prefix}get "${name}"() { return this.${name}; } ${prefix}set "${name}"(value) { this.${name} = value; }`,
  ];
}
