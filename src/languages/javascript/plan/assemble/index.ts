import type { AnyNode } from "acorn";
import { type Snippet, SnippetBuilder } from "../../../../source/snippet";
import { type Binding, isClass, isGlobal, isReassigned } from "../code/bindings";
import { modelOf, modelText } from "../code/models";
import { isConstructor, usesReceiver } from "../receiver";
import type { Input } from "../../../../inspect/plan";
import type { Excerpt } from "../excerpt";
import { hasEffect } from "../program";
import { declaredBy } from "../code/imports";
import { assignedBy, parentOf, textOf } from "../code/module";
import { accessText, literalText } from "../print/text";
import { type Code, Copier, writeCode } from "./copy";
import { Definitions } from "./definitions";
import { entryCode, includeBody } from "./entry";
import { type Expression, readExpression } from "./expression";
import type { Names } from "./names";
import { inRunningOrder, type Item } from "./order";
import { contentsOf } from "./references";
import { Slice, valueIn } from "./slice";

/** Where an input's value goes. */
export type Target =
  /** A variable, or with a path a field of the object in it. */
  | { readonly binding: Binding; readonly path: readonly string[] }
  /** In the place of a literal in the file. */
  | { readonly literal: AnyNode }
  /** It is a function, to be called once the other inputs are in place. */
  | "set-up";

export interface PlacedInput extends Input {
  readonly target: Target;
  readonly isStandIn?: boolean;
}

interface Statement extends Item {
  code: Code;
}

/** Puts an excerpt, the definitions that it needs and one set of inputs together as a program. */
export class Assembly {
  private readonly slice: Slice;
  private readonly copier: Copier;
  private readonly definitions: Definitions;
  private readonly expressions: Map<PlacedInput, Expression>;
  /** The statement that declares each binding, and those that finish the values of some. */
  private readonly statements = new Map<Binding | AnyNode | PlacedInput, Statement>();
  private readonly variables = new Map<Binding, PlacedInput>();

  /** Without `standsIn`, a name that nothing defines is left to throw. */
  constructor(
    private readonly excerpt: Excerpt,
    private readonly names: Names,
    inputs: readonly PlacedInput[],
    private readonly standsIn: boolean,
  ) {
    const { dialect } = excerpt.workspace.main.file;
    const active = inputs.filter(({ origin }) => origin !== "file");
    this.expressions = new Map(
      active.map((input) => [input, readExpression(input.value, dialect)]),
    );
    const replacements = new Map<AnyNode, string>();
    for (const input of active) {
      const { target } = input;
      if (target === "set-up") continue;
      if ("literal" in target) replacements.set(target.literal, this.valueText(input));
      else if (target.path.length === 0) this.variables.set(target.binding, input);
    }
    this.slice = new Slice(excerpt, new Set(this.variables.keys()));
    this.copier = new Copier(excerpt, names, replacements);
    this.definitions = new Definitions(excerpt, this.slice, names, this.copier);
    includeBody(excerpt, this.slice);
    for (const input of active) this.includeInput(input);
  }

  /** The packages and globals that get a stand-in although no input names them. */
  get unlistedStandIns(): Binding[] {
    return [...this.slice.bindings].filter(
      (binding) => binding.kind === "external" && this.isStoodIn(binding),
    );
  }

  build(): Snippet {
    const { excerpt } = this;
    const { main } = excerpt.workspace;
    const nameOf = (binding: Binding) =>
      this.variables.has(binding) || (!this.standsIn && binding.kind === "variable")
        ? this.names.of(binding)
        : undefined;
    const entry = entryCode(excerpt, this.definitions, this.copier, nameOf, this.names);
    const bindings = [...this.slice.bindings];
    const isHome = (binding: Binding) =>
      this.slice
        .declarationsToCopy(binding)
        .some((node) => valueIn(node) === excerpt.receiver?.home?.node);
    for (const binding of [...bindings.filter((each) => !isHome(each)), ...bindings.filter(isHome)])
      this.declare(binding);
    const setUps = [...this.expressions.keys()].flatMap((input) => this.placeInput(input));
    const builder = new SnippetBuilder(main.file.dialect);
    if (main.isStrict) builder.write('"use strict";\n');
    if (excerpt.extent !== "program")
      builder.write("__inputs.limitTimers(); __inputs.holdChance();\n");
    for (const { code } of inRunningOrder([...new Set(this.statements.values())])) {
      if (code.length > 0) writeCode(builder, [...code, ";\n"]);
    }
    writeCode(builder, [...setUps, ...entry]);
    return builder.build();
  }

  private includeInput(input: PlacedInput): void {
    const { variables, memberNames } = this.expressions.get(input)!;
    const { target } = input;
    for (const binding of this.bindingsNamed(variables)) this.slice.need(binding);
    const isPlaced = target !== "set-up" && "binding" in target;
    if (isPlaced) this.slice.need(target.binding);
    for (const name of [...memberNames, ...(isPlaced ? target.path : [])]) this.slice.mention(name);
  }

  private bindingsNamed(variables: readonly string[]): Binding[] {
    return variables.flatMap((name) => this.names.bindingNamed(name) ?? []);
  }

  private statementFor(key: Binding | AnyNode | PlacedInput): Statement {
    // Several variables may come from one destructuring.
    const [declaration] =
      "kind" in key && "name" in key && !("type" in key) ? this.slice.declarationsToCopy(key) : [];
    const statement = this.statements.get(declaration ?? key) ?? {
      code: [],
      eager: [],
      lazy: [],
      followers: [],
    };
    this.statements.set(declaration ?? key, statement);
    return statement;
  }

  private declare(binding: Binding): void {
    const statement = this.statementFor(binding);
    const [declaration] = this.slice.declarationsToCopy(binding);
    if (!declaration) return this.declareWithoutCode(binding, statement);
    if (statement.code.length === 0) {
      const code = this.definitions.codeFor(binding, declaration);
      statement.code = hasEffect(declaration) ? this.guarded(code, declaration) : code;
    }
    const value = valueIn(declaration);
    const parts = value && isClass(value) ? [value.superClass, ...value.body.body] : [value];
    for (const part of parts) if (part && this.slice.has(part)) this.link(statement, part);
    const { receiver } = this.excerpt;
    if (value && receiver && usesReceiver(value))
      statement.eager.push(this.statementFor(receiver.binding));
    for (const node of this.slice.followersOf(binding)) {
      const addition = this.statementFor(node);
      addition.code = this.guarded(this.copier.copy(node), node);
      this.link(addition, node);
      statement.followers.push(addition);
    }
  }

  /** A definition that fails for want of its real surroundings gives way to a stand-in. */
  private guarded(code: Code, node: AnyNode): Code {
    if (this.excerpt.extent === "program" || !this.standsIn) return code;
    const names = declaredBy(node).map((name) =>
      this.names.of(this.excerpt.workspace.bindingOf(name)),
    );
    const instead = names.map((name) => ` ${name} = standIn(${literalText(name)});`);
    return [
      "try { ",
      ...code,
      `\n} catch (__error) { __inputs.excuse(__error);${instead.join("")} }`,
    ];
  }

  private link(statement: Statement, node: AnyNode): void {
    for (const { binding, isEager } of contentsOf(this.excerpt, node).references) {
      if (this.slice.bindings.has(binding))
        (isEager ? statement.eager : statement.lazy).push(this.statementFor(binding));
    }
  }

  private declareWithoutCode(binding: Binding, statement: Statement): void {
    const { receiver, body, extent } = this.excerpt;
    if (this.variables.has(binding) || this.slice.isDeclaredInBody(binding)) return;
    const name = this.names.of(binding);
    if (binding === receiver?.binding) {
      const { instanceOf } = receiver;
      const isMadeByCall = extent === "function" && isConstructor(body[0]!, receiver);
      statement.code = [
        `var ${name} = ${instanceOf && !isMadeByCall ? `instance(${this.names.of(instanceOf)})` : "{}"}`,
      ];
      if (instanceOf) statement.eager.push(this.statementFor(instanceOf));
    } else if (modelOf(binding)) {
      statement.code = [`var ${name} = ${modelText(binding)}`];
    } else if (this.isStoodIn(binding)) {
      statement.code = [
        `var ${name} = ${completed(binding, `standIn(${literalText(binding.name)})`)}`,
      ];
    } else if (this.standsIn) {
      statement.code = [`var ${name}`];
    } else if (binding.kind === "external" && binding.from) {
      const args = [name, binding.from.specifier, binding.from.name].map(literalText);
      statement.code = [`__host.bind(${args.join(", ")})`];
    }
  }

  private isStoodIn(binding: Binding): boolean {
    const { excerpt } = this;
    const hasValue =
      this.variables.has(binding) || !!modelOf(binding) || binding === excerpt.receiver?.binding;
    const isAssigned =
      isReassigned(binding) ||
      (isGlobal(binding) &&
        [...excerpt.workspace.main.undeclared].some(
          (name) => assignedBy(parentOf(name)!) === name && textOf(name) === binding.name,
        ));
    return this.standsIn && !hasValue && !isAssigned;
  }

  /** Gives the code that has to wait until every other input is in place. */
  private placeInput(input: PlacedInput): Code {
    const { target } = input;
    const value = this.valueText(input);
    if (target === "set-up") return [`(${value})();\n`];
    if ("literal" in target) return [];
    const owner = this.statementFor(target.binding);
    const statement = target.path.length === 0 ? owner : this.statementFor(input);
    statement.code = [
      statement === owner
        ? `var ${this.targetText(input)} = ${completed(target.binding, value)}`
        : `${this.targetText(input)} = ${value}`,
    ];
    if (statement !== owner) {
      statement.eager.push(owner);
      owner.followers.push(statement);
    }
    const { variables, usesThis } = this.expressions.get(input)!;
    const receiver = usesThis ? this.excerpt.receiver?.binding : undefined;
    const used = [...this.bindingsNamed(variables), ...(receiver ? [receiver] : [])].filter(
      (each) => this.slice.bindings.has(each),
    );
    const fields = [...this.expressions.keys()].filter((other) => {
      const text = this.targetText(other);
      return (
        other !== input && /[.[]/.test(text) && (value.includes(text) || value.includes(other.name))
      );
    });
    statement.eager.push(...[...used, ...fields].map((each) => this.statementFor(each)));
    return [];
  }

  private targetText({ target }: PlacedInput): string {
    if (target === "set-up" || "literal" in target) return "";
    return this.names.of(target.binding) + target.path.map(accessText).join("");
  }

  private valueText(input: PlacedInput): string {
    const { name, value, origin, target, isStandIn } = input;
    const { receiver } = this.excerpt;
    const { usesThis, error } = this.expressions.get(input)!;
    const hasThis = usesThis && receiver && (target === "set-up" || "binding" in target);
    const bare = error ? "undefined" : `(${value}\n)`;
    const bound = hasThis
      ? `(function () { return ${bare}; }).call(${this.names.of(receiver.binding)})`
      : bare;
    const checked =
      origin === "user" ? `__inputs.given(${literalText(name)}, () => ${bound})` : bound;
    return isStandIn ? `standIn(${literalText(name)}, ${checked})` : checked;
  }
}

/** An input may give `process` its `argv` or `env`, but its ticks and its output stay real. */
function completed(binding: Binding, value: string): string {
  return isGlobal(binding) && binding.name === "process"
    ? `__host.completeProcess(${value})`
    : value;
}
