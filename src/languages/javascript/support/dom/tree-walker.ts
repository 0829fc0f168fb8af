import { probe } from "../probe";
import { markGaps, membersOf, quieten } from "./members";
import { type Node, siblingOf, STATE } from "./node";

export const NodeFilter = {
  ...{ FILTER_ACCEPT: 1, FILTER_REJECT: 2, FILTER_SKIP: 3 },
  ...{ SHOW_ALL: 0xffffffff, SHOW_ELEMENT: 0x1, SHOW_TEXT: 0x4, SHOW_COMMENT: 0x80 },
};

type Accept = (node: Node) => unknown;
export type Filter = Accept | { acceptNode: Accept } | null;

/** It goes on from `currentNode`, so a walk ends early if that node is removed. */
export class TreeWalker {
  currentNode: Node;

  constructor(
    readonly root: Node,
    readonly whatToShow = NodeFilter.SHOW_ALL,
    readonly filter: Filter = null,
  ) {
    this.currentNode = root;
  }

  nextNode(): Node | null {
    let verdict = NodeFilter.FILTER_ACCEPT;
    for (let node: Node | null = this.currentNode; ;) {
      const child: Node | undefined = node[STATE].children[0];
      node = child && verdict !== NodeFilter.FILTER_REJECT ? child : this.#following(node);
      if (!node) return null;
      verdict = this.#judge(node);
      if (verdict === NodeFilter.FILTER_ACCEPT) return (this.currentNode = node);
    }
  }

  #following(node: Node | null): Node | null {
    if (!node || node === this.root) return null;
    return siblingOf(node, 1) ?? this.#following(node[STATE].parent);
  }

  #judge(node: Node): number {
    const { filter } = this;
    if (!(this.whatToShow & (1 << (node[STATE].type - 1)))) return NodeFilter.FILTER_SKIP;
    if (!filter) return NodeFilter.FILTER_ACCEPT;
    const ask = () => (typeof filter === "function" ? filter(node) : filter.acceptNode(node));
    return Number(probe.keepSite(() => probe.traced(ask)));
  }
}

quieten(TreeWalker);
markGaps(
  TreeWalker.prototype,
  "TreeWalker",
  membersOf("TreeWalker").filter((name) => !/^(root|whatToShow|filter|currentNode)$/.test(name)),
);
