import { Layout } from "../../../fixes/layout";
import { contains, type SourceFile, type Span } from "../../../source/file";
import { type ParsedRuby, parseRuby } from "../syntax/parse";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";

type Part = Parameters<ParsedRuby["spanOf"]>[0];
export type Conditional = prism.IfNode | prism.UnlessNode;

/** A parsed file, for finding the syntax that an edit has to fit into. */
export class Script {
  readonly layout: Layout;
  private readonly parsed: ParsedRuby;
  /** Filled by `nodeAt`, so that a large file is not walked whole. */
  private readonly parents = new Map<Node, Node>();

  constructor(readonly file: SourceFile) {
    this.parsed = parseRuby(file.text);
    this.layout = new Layout(file.text, this.parsed.comments, "");
  }

  spanOf(part: Part): Span {
    return this.parsed.spanOf(part);
  }

  textOf(part: Part | Span): string {
    return this.layout.textOf("start" in part ? part : this.spanOf(part));
  }

  /** The innermost node that contains a span. */
  nodeAt(span: Span): Node {
    const holds = (node: Node) => contains(this.spanOf(node), span);
    let node: Node = this.parsed.program;
    for (let child; (child = node.compactChildNodes().find(holds)); node = child) {
      this.parents.set(child, node);
    }
    return node;
  }

  parentOf(node: Node): Node {
    if (!this.parents.has(node)) this.nodeAt(this.spanOf(node));
    return this.parents.get(node) ?? this.parsed.program;
  }

  /** Whether more statements can be written next to the ones that a node holds. */
  isOpenList(node: Node): boolean {
    if (!(node instanceof prism.StatementsNode)) return false;
    const owner = this.parentOf(node);
    if (owner instanceof prism.ProgramNode) return true;
    const startsOwner = owner.location.startOffset === node.location.startOffset;
    if (startsOwner && !(owner instanceof prism.BeginNode)) return false;
    if (owner instanceof prism.IfNode) return owner.ifKeywordLoc !== null;
    if (owner instanceof prism.ElseNode) return this.textOf(owner.elseKeywordLoc) === "else";
    if (owner instanceof prism.DefNode) return owner.equalLoc === null;
    return !(
      owner instanceof prism.ParenthesesNode || owner instanceof prism.EmbeddedStatementsNode
    );
  }

  /** The innermost statement around a node that can be given neighbours, modifiers included. */
  statementOf(node: Node): Node {
    const parent = this.parentOf(node);
    return parent === this.parsed.program || this.isOpenList(parent)
      ? node
      : this.statementOf(parent);
  }
}

export function statementsIn(body: Node | null): readonly Node[] {
  if (body instanceof prism.StatementsNode) return body.body;
  return body ? [body] : [];
}

export function isConditional(node: Node | undefined): node is Conditional {
  return node instanceof prism.IfNode || node instanceof prism.UnlessNode;
}

export function otherBranchOf(node: Conditional): Node | null {
  return node instanceof prism.IfNode ? node.subsequent : node.elseClause;
}
