// The tree, after the DOM Standard. Its state is private, so that a preview shows only what tells
// nodes apart.
import { probe } from "../probe";
import { EventTarget, OUTER } from "./events";
import { change, NodeList, Views } from "./live-list";
import { quieten, refuse } from "./members";

export const NODE_TYPES = {
  ELEMENT_NODE: 1,
  ATTRIBUTE_NODE: 2,
  TEXT_NODE: 3,
  COMMENT_NODE: 8,
  DOCUMENT_NODE: 9,
  DOCUMENT_FRAGMENT_NODE: 11,
} as const;
const { ELEMENT_NODE, TEXT_NODE, COMMENT_NODE, DOCUMENT_NODE, DOCUMENT_FRAGMENT_NODE } = NODE_TYPES;

const POSITIONS = {
  DISCONNECTED: 1,
  PRECEDING: 2,
  FOLLOWING: 4,
  CONTAINS: 8,
  CONTAINED_BY: 16,
  IMPLEMENTATION_SPECIFIC: 32,
};
const { DISCONNECTED, PRECEDING, FOLLOWING, CONTAINS, CONTAINED_BY, IMPLEMENTATION_SPECIFIC } =
  POSITIONS;

/** The members that the model's own code uses, under keys that no input can take over. */
export const STATE = Symbol("state");
export const COPY = Symbol("copy");

export class NodeState {
  parent: Node | null = null;
  readonly children: Node[] = [];
  readonly views = new Views();
  /** An input's node, made by `dom()`: its tag and the nodes around it may be only a guess. */
  isSketch = false;
  /** Called when a node comes or goes anywhere below. */
  onTreeChange: (() => void) | undefined;

  constructor(readonly type: number) {}
}

/** The document that `ownerDocument` gives. A run has no more than one that matters. */
export const owner = { document: (): Node | null => null };

export abstract class Node extends EventTarget {
  readonly #state: NodeState;

  constructor(type: number) {
    super();
    this.#state = new NodeState(type);
  }

  /** A copy without the children. */
  abstract [COPY](): Node;

  get [STATE](): NodeState {
    return this.#state;
  }

  override get [OUTER](): EventTarget | null {
    return this.#state.parent;
  }

  get nodeType(): number {
    return this.#state.type;
  }

  get nodeValue(): string | null {
    return null;
  }

  set nodeValue(_: string | null) {}

  get ownerDocument(): Node | null {
    return this.#state.type === DOCUMENT_NODE ? null : owner.document();
  }

  get isConnected(): boolean {
    return this.getRootNode().#state.type === DOCUMENT_NODE;
  }

  get parentNode(): Node | null {
    return this.#state.parent;
  }

  get parentElement(): Node | null {
    return isElementNode(this.#state.parent) ? this.#state.parent : null;
  }

  get childNodes(): Node[] {
    return this.#state.views.get("childNodes", NodeList, () => this.#state.children);
  }

  get firstChild(): Node | null {
    return this.#state.children[0] ?? null;
  }

  get lastChild(): Node | null {
    return this.#state.children.at(-1) ?? null;
  }

  get nextSibling(): Node | null {
    return siblingOf(this, 1);
  }

  get previousSibling(): Node | null {
    return siblingOf(this, -1);
  }

  get textContent(): string | null {
    const parts = this.#state.children.filter((child) => child.#state.type !== COMMENT_NODE);
    return parts.map((child) => child.textContent).join("");
  }

  set textContent(text: unknown) {
    replaceAll(this, text == null || text === "" ? [] : [String(text)]);
  }

  getRootNode(): Node {
    return this.#state.parent?.getRootNode() ?? this;
  }

  hasChildNodes(): boolean {
    return this.#state.children.length > 0;
  }

  contains(other: Node | null): boolean {
    return isInside(other, this);
  }

  isSameNode(other: Node | null): boolean {
    return other === this;
  }

  compareDocumentPosition(other: Node): number {
    if (other === this) return 0;
    if (isInside(this, other)) return CONTAINS | PRECEDING;
    if (isInside(other, this)) return CONTAINED_BY | FOLLOWING;
    const root = this.getRootNode();
    if (root !== other.getRootNode()) return DISCONNECTED | IMPLEMENTATION_SPECIFIC | FOLLOWING;
    const order = descendantsOf(root);
    return order.indexOf(other) < order.indexOf(this) ? PRECEDING : FOLLOWING;
  }

  cloneNode(isDeep = false): Node {
    const clone = this[COPY]();
    clone.#state.isSketch = this.#state.isSketch;
    for (const child of isDeep ? this.#state.children : []) insert(child.cloneNode(true), clone);
    return clone;
  }

  appendChild(child: Node): Node {
    return insert(child, this);
  }

  insertBefore(child: Node, next?: Node | null): Node {
    checkInsertion(child, this);
    const isForeign = next != null && !(next instanceof Node && next.#state.parent === this);
    if (isForeign && !this.#state.isSketch) refuseStranger(next);
    return insert(child, this, isForeign ? null : next);
  }

  removeChild(child: Node): Node {
    if (!(child instanceof Node) || child.#state.parent !== this) refuseStranger(child);
    return remove(child);
  }

  replaceChild(replacement: Node, child: Node): Node {
    if (child instanceof Node) checkInsertion(replacement, this);
    const isOwn = child instanceof Node && (this.#state.isSketch || child.#state.parent === this);
    if (!isOwn) refuseStranger(child);
    replace(child, replacement);
    return child;
  }

  normalize(): void {
    for (const child of this.#state.children.slice()) {
      const previous = siblingOf(child, -1);
      if (!(child instanceof Text)) child.normalize();
      else if (previous instanceof Text || child.data === "") {
        if (previous instanceof Text) previous.data += child.data;
        remove(child);
      }
    }
  }
}
const positions = Object.entries(POSITIONS).map(
  ([name, bit]) => [`DOCUMENT_POSITION_${name}`, bit] as const,
);
for (const [name, value] of [...Object.entries(NODE_TYPES), ...positions])
  for (const holder of [Node, Node.prototype])
    Object.defineProperty(holder, name, { value, configurable: true });

export abstract class CharacterData extends Node {
  constructor(
    type: number,
    public data: string,
  ) {
    super(type);
  }

  get length(): number {
    return this.data.length;
  }

  override get nodeValue(): string {
    return this.data;
  }

  override set nodeValue(text: unknown) {
    this.data = String(text ?? "");
  }

  override get textContent(): string {
    return this.data;
  }

  override set textContent(text: unknown) {
    this.nodeValue = text;
  }

  appendData(text: unknown): void {
    this.data += String(text);
  }
}

export class Text extends CharacterData {
  constructor(data: unknown = "") {
    super(TEXT_NODE, String(data));
  }

  get nodeName(): string {
    return "#text";
  }

  [COPY](): Node {
    return new Text(this.data);
  }

  splitText(offset: number): Text {
    if (offset > this.data.length) refuse("IndexSizeError", "The offset is beyond the text");
    const rest = new Text(this.data.slice(offset));
    const { parent } = this[STATE];
    this.data = this.data.slice(0, offset);
    if (parent) insert(rest, parent, siblingOf(this, 1));
    return rest;
  }
}

export class Comment extends CharacterData {
  constructor(data: unknown = "") {
    super(COMMENT_NODE, String(data));
  }

  get nodeName(): string {
    return "#comment";
  }

  [COPY](): Node {
    return new Comment(this.data);
  }
}

export class DocumentFragment extends Node {
  constructor() {
    super(DOCUMENT_FRAGMENT_NODE);
  }

  get nodeName(): string {
    return "#document-fragment";
  }

  [COPY](): Node {
    return new DocumentFragment();
  }
}

export function isElementNode(node: Node | null): boolean {
  return node?.[STATE].type === ELEMENT_NODE;
}

function isInside(node: Node | null, ancestor: Node): boolean {
  return node instanceof Node && (node === ancestor || isInside(node[STATE].parent, ancestor));
}

function refuseStranger(node: unknown): never {
  if (!(node instanceof Node)) throw new TypeError("The argument is not a node");
  return refuse("NotFoundError", "The node is not a child of this node");
}

/** The nearest sibling in a direction that passes a test. */
export function siblingOf(node: Node, step: 1 | -1, passes = (_: Node) => true): Node | null {
  const siblings = node[STATE].parent?.[STATE].children ?? [];
  for (let at = siblings.indexOf(node) + step; siblings[at]; at += step)
    if (passes(siblings[at]!)) return siblings[at]!;
  return null;
}

/** The nodes under this one, in the order of the document. */
export function descendantsOf(node: Node, found: Node[] = []): Node[] {
  const { children } = node[STATE];
  for (let at = 0; at < children.length; at++)
    descendantsOf((found[found.length] = children[at]!), found);
  return found;
}

/** Something about the node changed, which its own lists and its ancestors' may show. */
export function touch(node: Node | null, isTreeChange = false): void {
  change(() => {
    for (let at = node; at; at = at[STATE].parent) {
      if (isTreeChange) at[STATE].onTreeChange?.();
      at[STATE].views.markStale();
    }
  });
  if (node && !node[STATE].isSketch) probe.changed(node);
}

export function remove(node: Node): Node {
  const { parent } = node[STATE];
  if (!parent) return node;
  parent[STATE].children.splice(parent[STATE].children.indexOf(node), 1);
  node[STATE].parent = null;
  touch(parent, true);
  return node;
}

function checkInsertion(node: Node, parent: Node): void {
  if (Object(node) !== node) throw new TypeError("The argument is not a node");
  if (isInside(parent, node) || parent instanceof CharacterData)
    refuse("HierarchyRequestError", "The node cannot be inserted here");
}

export function insert(node: Node, parent: Node, next: Node | null = null): Node {
  checkInsertion(node, parent);
  // A stand-in has no place in the tree.
  if (!(node instanceof Node)) return node;
  const anchor = next === node ? siblingOf(node, 1) : next;
  const { children } = parent[STATE];
  for (const each of node instanceof DocumentFragment ? node[STATE].children.slice() : [node]) {
    remove(each);
    children.splice(anchor ? children.indexOf(anchor) : children.length, 0, each);
    each[STATE].parent = parent;
    touch(parent, true);
  }
  return node;
}

/** One for one, so that a live list sees a slot overwritten and no shift. */
export function replace(child: Node, replacement: Node): void {
  const { parent } = child[STATE];
  if (!parent || child === replacement) return;
  checkInsertion(replacement, parent);
  if (replacement instanceof Node) remove(replacement);
  change(() => {
    const next = siblingOf(child, 1);
    remove(child);
    insert(replacement, parent, next);
  });
}

/** The one node that the arguments of `append` and its kin amount to. */
export function toNode(values: readonly unknown[]): Node {
  const nodes = values.map((value) => (value instanceof Node ? value : new Text(value)));
  if (nodes.length === 1) return nodes[0]!;
  const fragment = new DocumentFragment();
  for (const node of nodes) insert(node, fragment);
  return fragment;
}

export function replaceAll(parent: Node, values: readonly unknown[]): void {
  const node = toNode(values);
  checkInsertion(node, parent);
  for (const child of parent[STATE].children.toReversed()) remove(child);
  insert(node, parent);
}

quieten(Node, Text);
