import type { AnyNode, Program } from "acorn";
import { Layout } from "../../../fixes/layout";
import { contains, type SourceFile, type Span } from "../../../source/file";
import { parseScript } from "../syntax/parse";
import { isFunction, parentsOf, unwrap, walk } from "../syntax/tree";

/** A parsed file, for finding the syntax that an edit has to fit into. */
export class Script {
  readonly program: Program;
  readonly layout: Layout;
  /** It declares with `var` and nothing newer. */
  readonly isOldStyle: boolean;
  readonly isTyped: boolean;
  private readonly parents: Map<AnyNode, AnyNode>;

  /** `doubtsIndices`: to the project's type checker, `a[i]` may be undefined. */
  constructor(
    readonly file: SourceFile,
    readonly doubtsIndices = false,
  ) {
    const { program, comments } = parseScript(file.text, file.dialect);
    this.program = program;
    this.parents = parentsOf(program);
    const nodes = [...this.parents.keys()];
    const isVar = (node: AnyNode) => node.type === "VariableDeclaration" && node.kind === "var";
    const isNewer = (node: AnyNode) =>
      /^(VariableDeclaration|ClassBody|ArrowFunctionExpression)$/.test(node.type) && !isVar(node);
    this.isOldStyle = nodes.some(isVar) && !nodes.some(isNewer);
    this.isTyped = file.dialect === "ts" || file.dialect === "tsx";
    const statements = nodes.filter(({ type }) => /^(Expression|Return)Statement$/.test(type));
    const terminated = statements.filter(({ end }) => file.text[end - 1] === ";");
    this.layout = new Layout(
      file.text,
      comments,
      2 * terminated.length >= statements.length ? ";" : "",
    );
  }

  textOf(span: Span): string {
    return this.layout.textOf(span);
  }

  parentOf(node: AnyNode): AnyNode {
    return this.parents.get(node) ?? this.program;
  }

  /** Innermost first, up to but without `limit`. */
  ancestorsOf(node: AnyNode, limit?: AnyNode): AnyNode[] {
    const parent = node === limit ? undefined : this.parents.get(node);
    return parent && parent !== limit ? [parent, ...this.ancestorsOf(parent, limit)] : [];
  }

  /** The innermost node that contains a span. */
  nodeAt(span: Span): AnyNode {
    let found: AnyNode = this.program;
    walk(this.program, (node) => contains(node, span) && !!(found = node));
    return found;
  }

  /** The expression at a span, with any `as` or `!` around it. */
  expressionAt(span: Span): AnyNode {
    const node = this.nodeAt(span);
    return this.ancestorsOf(node).findLast((each) => unwrap(each) === unwrap(node)) ?? node;
  }

  /** The statement that holds a span, or the body of an arrow function that has no braces. */
  statementAt(span: Span): AnyNode {
    for (let node = this.nodeAt(span); ; node = this.parentOf(node)) {
      const parent = this.parentOf(node);
      if (parent.type.startsWith("Export")) return parent;
      if (isFunction(parent) || /(Statement|Declaration|Program)$/.test(node.type)) return node;
    }
  }

  /** Whether running its statement evaluates an expression exactly once. */
  runsWithStatement(span: Span): boolean {
    const [node, statement] = [this.nodeAt(span), this.statementAt(span)];
    const path = [node, ...this.ancestorsOf(node, statement), statement];
    const isConditional = path.some((parent, depth) => {
      const child = path[depth - 1];
      if (parent.type === "LogicalExpression") return child === parent.right;
      if (parent.type === "ConditionalExpression") return depth > 0 && child !== parent.test;
      return parent.type === "PropertyDefinition" || parent.type === "AssignmentPattern";
    });
    return !isConditional && !isLoopStatement(statement) && statement.type !== "IfStatement";
  }
}

export function findNodes(root: AnyNode, passes: (node: AnyNode) => boolean): AnyNode[] {
  const found: AnyNode[] = [];
  walk(root, (node) => void (passes(node) && found.push(node)));
  return found;
}

/** The nodes of a body, leaving out nested functions. */
export function ownNodesOf(body: AnyNode): AnyNode[] {
  const nodes: AnyNode[] = [];
  walk(body, (node) => !isFunction(node) && nodes.push(node) > 0);
  return nodes;
}

export function isLoopStatement({ type }: AnyNode): boolean {
  return /^(For(In|Of)?|(Do)?While)Statement$/.test(type);
}

/** The statements of a block, a file or a `case`; nothing for any other node. */
export function statementsIn(node: AnyNode): readonly AnyNode[] | undefined {
  if (node.type === "SwitchCase") return node.consequent;
  const isList = ["BlockStatement", "Program", "StaticBlock", "TSModuleBlock"].includes(node.type);
  return isList ? (node as { body: AnyNode[] }).body : undefined;
}

/** A body or a branch as a list, whether or not it has braces. */
export function asStatements(node: AnyNode): readonly AnyNode[] {
  return statementsIn(node) ?? [node];
}
