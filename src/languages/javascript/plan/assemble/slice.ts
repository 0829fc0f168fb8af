import type { AnyNode } from "acorn";
import { unwrap } from "../../syntax/tree";
import {
  additionsTo,
  type Binding,
  declarationsOf,
  isClass,
  pathAddedToBy,
} from "../code/bindings";
import { isEngineGlobal } from "../code/models";
import { moduleOf } from "../code/module";
import { extrasOf, isNamespace, keyName } from "../code/typescript";
import { statementsFilling } from "../program";
import { isInBody, isLifted, lacksDefinition, type Excerpt, wrappedFunction } from "../excerpt";
import { contentsOf } from "./references";

/** The engine calls these without the code naming them. */
const IMPLICIT_MEMBERS = /^(constructor|toString|valueOf|toJSON|then|next|return|length|@@.*)$/;

/**
 * The definitions that some code needs, and those that they need in turn. Of a class it takes only
 * the members whose names are mentioned, which keeps a snippet small however large the class is.
 */
export class Slice {
  readonly bindings = new Set<Binding>();
  private readonly included = new Set<AnyNode>();
  private readonly memberNames = new Set<string>();
  private readonly waiting = new Map<string, AnyNode[]>();

  /** `inputs` are the variables that get their value from an input instead. */
  constructor(
    private readonly excerpt: Excerpt,
    private readonly inputs: ReadonlySet<Binding> = new Set(),
  ) {}

  has(node: AnyNode): boolean {
    return this.included.has(node);
  }

  include(node: AnyNode): void {
    if (this.included.has(node)) return;
    this.included.add(node);
    const { references, memberNames } = contentsOf(this.excerpt, node);
    for (const { binding } of references) this.need(binding);
    for (const name of memberNames) this.mention(name);
  }

  need(binding: Binding): void {
    if (this.bindings.has(binding) || isEngineGlobal(binding)) return;
    this.bindings.add(binding);
    const declarations = this.declarationsToCopy(binding);
    for (const declaration of declarations) this.includeDeclaration(declaration);
    for (const statement of declarations.length > 0 ? additionsTo(binding) : []) {
      if (this.isRunInPlace(statement)) continue;
      const path = pathAddedToBy(statement)!;
      this.includeWhenMentioned(
        statement,
        path.length > 1 && path.at(-1) !== "prototype" ? path.at(-1) : undefined,
      );
    }
    for (const statement of this.fillersOf(binding)) this.include(statement);
  }

  /** The statements beside a declaration that may add to its value, in the order of the file. */
  followersOf(binding: Binding): AnyNode[] {
    const all = new Set([...additionsTo(binding), ...this.fillersOf(binding)]);
    return [...all].filter((node) => this.has(node)).sort((a, b) => a.start - b.start);
  }

  /** A whole program finds an imported variable as the top of its own file leaves it. */
  private fillersOf(binding: Binding): AnyNode[] {
    const [declaration] = this.declarationsToCopy(binding);
    const { extent, workspace } = this.excerpt;
    if (extent !== "program" || !declaration || binding.kind !== "variable") return [];
    const module = moduleOf(declaration);
    const isImported = module !== workspace.main && binding.variable.scope.type === "module";
    return isImported ? statementsFilling(module, binding.name) : [];
  }

  mention(name: string): void {
    if (this.memberNames.has(name)) return;
    this.memberNames.add(name);
    for (const node of this.waiting.get(name) ?? []) this.include(node);
  }

  /** None where an input or a stand-in gives the value, or the excerpt's own body does. */
  declarationsToCopy(binding: Binding): AnyNode[] {
    if (
      this.inputs.has(binding) ||
      this.isDeclaredInBody(binding) ||
      lacksDefinition(this.excerpt, binding)
    )
      return [];
    return declarationsOf(binding)
      .filter((node) => !isNamespace(node))
      .slice(0, 1);
  }

  isDeclaredInBody(binding: Binding): boolean {
    const identifier = binding.kind === "variable" && (binding.variable.identifiers[0] as AnyNode);
    return (
      !!identifier &&
      this.isRunInPlace(identifier) &&
      !declarationsOf(binding).some((node) => isLifted(this.excerpt, node))
    );
  }

  private isRunInPlace(node: AnyNode): boolean {
    return this.excerpt.extent !== "function" && isInBody(this.excerpt, node);
  }

  private includeDeclaration(declaration: AnyNode): void {
    if (declaration.type === "VariableDeclarator") this.include(declaration.id);
    const value = valueIn(declaration);
    if (!value || !isClass(value)) return value && this.include(value);
    if (value.superClass) this.include(value.superClass);
    for (const member of value.body.body) {
      const isCode = member.type !== "MethodDefinition" || !!member.value.body;
      if (!isCode || extrasOf(member).declare || ("abstract" in member && member.abstract))
        continue;
      this.includeWhenMentioned(
        member,
        "key" in member ? keyName(member.key, member.computed) : undefined,
      );
    }
  }

  private includeWhenMentioned(node: AnyNode, name: string | undefined): void {
    if (name === undefined || IMPLICIT_MEMBERS.test(name) || this.memberNames.has(name))
      this.include(node);
    else this.waiting.set(name, [...(this.waiting.get(name) ?? []), node]);
  }
}

/** The code that makes a declaration's value. */
export function valueIn(declaration: AnyNode): AnyNode | undefined {
  if (declaration.type !== "VariableDeclarator") return declaration;
  const value = declaration.init ? unwrap(declaration.init) : undefined;
  return value && (wrappedFunction(value) ?? value);
}
