import type { AnyNode, CallExpression, Program } from "acorn";
import type { Span } from "../../../source/file";
import { Lines } from "../../../source/lines";
import { analyzeScopes, type Scopes } from "../syntax/scope";
import { type FunctionNode, isFunction, memberName, parentsOf, unwrap, walk } from "../syntax/tree";
import { type Binding, bindWritten } from "./bindings";

const MAX_EXCERPT = 48;
const RUNS_CODE = /^(Call|New|TaggedTemplate|Await|Yield|Class|Spread|JSX|Import|ArrayPattern)/;

/** The parsed text, and the questions about it that every part of the instrumenter asks. */
export class Source {
  readonly usesPromises: boolean;
  /** The names of the getters that the text defines. */
  readonly getters = new Set<string>();
  private readonly parents: Map<AnyNode, AnyNode>;
  private readonly scopes: Scopes;
  private readonly methods = new Map<string, AnyNode[]>();
  private lines: Lines | undefined;
  /** `for (i = 0; …)` in sloppy code declares nothing. */
  private readonly globals: Map<AnyNode, Binding>;
  private readonly fields: Map<AnyNode, Binding>;
  private readonly numbers = new Map<Binding, number>();

  constructor(
    readonly text: string,
    program: Program,
  ) {
    this.usesPromises = /\b(async|Promise)\b/.test(text);
    this.parents = parentsOf(program);
    this.scopes = analyzeScopes(program);
    const nameOf = (use: AnyNode): string => this.nameOf(use);
    const parentOf = (use: AnyNode) => this.parentOf(this.outermost(use));
    this.globals = bindWritten(this.scopes.unresolved, nameOf, nameOf, parentOf);
    for (const node of this.parents.keys()) {
      if (node.type !== "MethodDefinition" && node.type !== "Property") continue;
      const name = this.excerpt(node.key);
      if (node.kind === "get") this.getters.add(name);
      else if (node.kind === "method")
        this.methods.set(name, [...(this.methods.get(name) ?? []), node.value]);
    }
    const fields = [...this.parents.keys()].filter((node) => this.isField(node));
    this.fields = bindWritten(fields, (use) => this.pathOf(use), nameOf, parentOf);
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.parents.get(node);
  }

  /** Innermost first. */
  *ancestorsOf(node: AnyNode): Generator<AnyNode> {
    for (let at = this.parentOf(node); at; at = this.parentOf(at)) yield at;
  }

  closest<Found extends AnyNode>(
    node: AnyNode,
    matches: (ancestor: AnyNode) => ancestor is Found,
  ): Found | undefined {
    for (const ancestor of this.ancestorsOf(node)) if (matches(ancestor)) return ancestor;
    return undefined;
  }

  functionOf(node: AnyNode): AnyNode | undefined {
    return this.closest(node, isFunction);
  }

  /** The node together with any `as`, `!` and optional chain's wrapper around it. */
  outermost(node: AnyNode): AnyNode {
    const parent = this.parentOf(node);
    return parent && unwrap(parent) === unwrap(node) ? this.outermost(parent) : node;
  }

  variableOf(node: AnyNode): Binding | undefined {
    return this.scopes.variableOf(unwrap(node)) ?? this.globals.get(unwrap(node));
  }

  /** What could be a loop's index: a variable, or a field such as `this.index`. */
  counterOf(node: AnyNode): Binding | undefined {
    return this.variableOf(node) ?? this.fields.get(unwrap(node));
  }

  /** The expressions assigned to a variable, with nothing for a write of another kind. */
  writesOf(variable: Binding): { at: AnyNode; value: AnyNode | undefined }[] {
    return variable.references
      .filter((reference) => reference.isWrite())
      .map(({ identifier }) => {
        const at = identifier as AnyNode;
        const parent = this.parentOf(at);
        if (parent?.type === "VariableDeclarator") return { at, value: parent.init ?? undefined };
        const isPlain = parent?.type === "AssignmentExpression" && parent.operator === "=";
        return { at, value: isPlain ? parent.right : undefined };
      });
  }

  /** What the variables that a loop fills tell of its interest in the elements. */
  interestOf(declared: readonly AnyNode[]): { ignoresElement: boolean; onlyCounts: boolean } {
    const variables = declared.map((node) => this.variableOf(node));
    const ignoresElement = variables.every((one) => one?.references.every((use) => use.isWrite()));
    return {
      ignoresElement,
      onlyCounts: ignoresElement && variables.every((one) => one!.name.startsWith("_")),
    };
  }

  /** What a variable that is given a value only once stands for. */
  definitionOf(node: AnyNode): AnyNode | undefined {
    const variable = this.variableOf(node);
    if (variable?.defs.length !== 1 || variable.defs[0]!.type !== "Variable") return undefined;
    const writes = this.writesOf(variable);
    return writes.length === 1 ? writes[0]!.value : undefined;
  }

  /** The function behind `name(…)`, or the only method of that name, if the text tells. */
  functionCalledBy({ callee }: CallExpression): FunctionNode | undefined {
    const node = unwrap(callee);
    let found =
      this.definitionOf(node) ?? (this.variableOf(node)?.defs[0]?.node as AnyNode | undefined);
    const methods = this.methods.get(memberName(node) ?? "");
    if (methods?.length === 1) found = methods[0];
    const isParameter = this.variableOf(node)?.defs[0]?.type === "Parameter";
    return found && !isParameter && isFunction(found) ? found : undefined;
  }

  /** Equal for two spellings of one variable or chain of properties; nothing for other code. */
  pathOf(expression: AnyNode): string | undefined {
    const node = unwrap(expression);
    if (node.type === "ThisExpression") return "this";
    if (node.type === "Literal") return node.raw;
    if (node.type === "Identifier") return this.pathOfName(node.name, this.variableOf(node));
    if (node.type === "CallExpression") {
      const parts = [node.callee, ...node.arguments].map((part) => this.pathOf(part));
      return parts.includes(undefined) ? undefined : `(${parts.join()})`;
    }
    if (node.type !== "MemberExpression") return undefined;
    const object = this.pathOf(node.object);
    const key = memberName(node) ?? this.pathOf(node.property);
    return object && key && `${object}.${key}`;
  }

  /** Naming it a second time has no effect and gives the same value. */
  isRepeatable(expression: AnyNode): boolean {
    const node = unwrap(expression);
    return node.type === "ThisExpression" || this.variableOf(node) !== undefined;
  }

  /** Of a repeatable expression. */
  nameOf(expression: AnyNode): string {
    const { start, end } = unwrap(expression);
    return this.text.slice(start, end);
  }

  lineOf({ start }: Span): number {
    return (this.lines ??= new Lines(this.text)).lineAt(start);
  }

  /** On one line, and cut if it is long. */
  excerpt({ start, end }: Span): string {
    const text = this.text.slice(start, Math.min(end, start + 10 * MAX_EXCERPT));
    const line = text.replace(/\s*\n\s*(?=\??\.)/g, "").replace(/\s+/g, " ");
    return line.length > MAX_EXCERPT ? `${line.slice(0, MAX_EXCERPT - 1)}…` : line;
  }

  private isField(node: AnyNode): boolean {
    if (node.type !== "MemberExpression" || node.computed || node.optional) return false;
    const isPlain = node.property.type === "Identifier" && node.property.name !== "length";
    return isPlain && this.isRepeatable(node.object);
  }

  private pathOfName(name: string, variable: Binding | undefined): string {
    if (!variable) return name;
    if (!this.numbers.has(variable)) this.numbers.set(variable, this.numbers.size);
    return `${name}@${this.numbers.get(variable)}`;
  }
}

/** Whether a `?.` could skip the rest of the chain that this expression begins. */
export function mayShortCircuit(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return node.optional || mayShortCircuit(node.object);
  if (node.type === "CallExpression") return node.optional || mayShortCircuit(node.callee);
  const isNonNull = (node.type as string) === "TSNonNullExpression";
  return isNonNull && mayShortCircuit((node as { expression: AnyNode }).expression);
}

/** Whether an expression can be put inside a call or parentheses, and mean the same. */
export function isWrappable(node: AnyNode): boolean {
  return node.type !== "Super" && node.type !== "SpreadElement" && !mayShortCircuit(node);
}

/** Whether other code, getters and conversions aside, may run while an expression is evaluated. */
export function mayRunCode(expression: AnyNode): boolean {
  let found = false;
  walk(expression, (node) => {
    found ||= RUNS_CODE.test(node.type);
    return !found && !isFunction(node);
  });
  return found;
}
