// The members that several kinds of node share, grouped as the DOM Standard groups them.
import { reportModel } from "../gaps";
import { classesOf } from "./attributes";
import { childElements, type Element, isElement } from "./element";
import { MouseEvent } from "./events";
import { HTMLCollection, staticList } from "./live-list";
import { contentOf, innerMarkup, outerMarkup, parseFragment } from "./markup";
import { refuse } from "./members";
import {
  insert,
  type Node,
  remove,
  replace,
  replaceAll,
  siblingOf,
  STATE,
  Text,
  toNode,
} from "./node";
import { elementsUnder, matches, selectAll } from "./selectors";

/** Types the `this` of a group of members. */
export function members<Self>(group: object & ThisType<Self>): object {
  return group;
}

export function collection(node: Node, name: string, read: () => Element[]): Element[] {
  return node[STATE].views.get(name, HTMLCollection, read);
}

/** What makes two nodes equal. The order of attributes does not count. */
function outline(node: Node): unknown {
  const attributes = isElement(node)
    ? node
        .getAttributeNames()
        .sort()
        .map((name) => [name, node.getAttribute(name)])
    : [];
  return [
    Reflect.get(node, "nodeName"),
    node.nodeValue,
    attributes,
    node[STATE].children.map(outline),
  ];
}

export const NODE = members<Node>({
  isEqualNode(other: Node | null) {
    return !!other && JSON.stringify(outline(this)) === JSON.stringify(outline(other));
  },
});

export const PARENT_NODE = members<Node>({
  get children() {
    return collection(this, "children", () => childElements(this));
  },
  get firstElementChild() {
    return childElements(this)[0] ?? null;
  },
  get lastElementChild() {
    return childElements(this).at(-1) ?? null;
  },
  get childElementCount() {
    return childElements(this).length;
  },
  append(...values: unknown[]) {
    insert(toNode(values), this);
  },
  prepend(...values: unknown[]) {
    const node = toNode(values);
    insert(node, this, this[STATE].children[0]);
  },
  replaceChildren(...values: unknown[]) {
    replaceAll(this, values);
  },
  querySelector(selectors: unknown) {
    return selectAll(this, selectors)[0] ?? null;
  },
  querySelectorAll(selectors: unknown) {
    return staticList(selectAll(this, selectors));
  },
});

export const FINDS_BY_ID = members<Node>({
  getElementById(id: unknown) {
    return elementsUnder(this, (each) => id !== "" && String(each.id) === String(id))[0] ?? null;
  },
});

function elementsByTag(node: Node, given: unknown): Element[] {
  const tag = String(given).toLowerCase();
  const hasTag = (each: Element) => tag === "*" || each.tagName.toLowerCase() === tag;
  return collection(node, `<${tag}`, () => elementsUnder(node, hasTag));
}

export const FINDS_BY_NAME = members<Node>({
  getElementsByTagName(tag: unknown) {
    return elementsByTag(this, tag);
  },
  getElementsByTagNameNS(_: unknown, tag: unknown) {
    return elementsByTag(this, tag);
  },
  getElementsByClassName(names: unknown) {
    const wanted = String(names).match(/\S+/g);
    const hasAll = (each: Element) => !!wanted?.every((name) => classesOf(each).includes(name));
    return collection(this, `.${String(names)}`, () => elementsUnder(this, hasAll));
  },
});

export const CHILD_NODE = members<Node>({
  get nextElementSibling() {
    return siblingOf(this, 1, isElement);
  },
  get previousElementSibling() {
    return siblingOf(this, -1, isElement);
  },
  remove() {
    remove(this);
  },
  before(...values: unknown[]) {
    const { parent } = this[STATE];
    const previous = siblingOf(this, -1, (each) => !values.includes(each));
    if (!parent) return;
    const node = toNode(values);
    insert(node, parent, previous ? siblingOf(previous, 1) : parent[STATE].children[0]);
  },
  after(...values: unknown[]) {
    const { parent } = this[STATE];
    const next = siblingOf(this, 1, (each) => !values.includes(each));
    if (parent) insert(toNode(values), parent, next);
  },
  replaceWith(...values: unknown[]) {
    const { parent } = this[STATE];
    const next = siblingOf(this, 1, (each) => !values.includes(each));
    if (!parent) return;
    const node = toNode(values);
    if (this[STATE].parent === parent) replace(this, node);
    else insert(node, parent, next);
  },
});

/** The parent and the next sibling that a position such as `afterend` means. */
function placeOf(element: Element, position: string): [Node | null, Node | null | undefined] {
  const { parent, children } = element[STATE];
  const places: Record<string, ReturnType<typeof placeOf>> = {
    beforebegin: [parent, element],
    afterbegin: [element, children[0]],
    beforeend: [element, null],
    afterend: [parent, siblingOf(element, 1)],
  };
  return places[position.toLowerCase()] ?? refuse("SyntaxError", `${position} is no position`);
}

function insertAt(element: Element, position: string, node: Node): Node | null {
  const [parent, next] = placeOf(element, position);
  return parent && insert(node, parent, next);
}

export const ELEMENT = members<Element>({
  matches(selectors: unknown) {
    return matches(this, selectors);
  },
  closest(selectors: unknown) {
    for (let at: Node | null = this as Element; isElement(at); at = at[STATE].parent)
      if (matches(at, selectors)) return at;
    return null;
  },
  get innerHTML() {
    return innerMarkup(this);
  },
  set innerHTML(markup: unknown) {
    replaceAll(contentOf(this), [parseFragment(markup === null ? "" : String(markup), this)]);
  },
  get outerHTML() {
    return outerMarkup(this);
  },
  set outerHTML(markup: unknown) {
    const { parent } = this[STATE];
    if (parent) replace(this, parseFragment(String(markup), parent));
  },
  get innerText() {
    reportModel("innerText", "it is the text as written, whatever the layout");
    return this.textContent;
  },
  set innerText(text: unknown) {
    this.textContent = text;
  },
  insertAdjacentElement(position: string, element: Node) {
    return insertAt(this, position, element);
  },
  insertAdjacentText(position: string, text: unknown) {
    insertAt(this, position, new Text(text));
  },
  insertAdjacentHTML(position: string, markup: unknown) {
    const context =
      placeOf(this, position)[0] ?? refuse("NoModificationAllowedError", "It has no parent");
    insertAt(this, position, parseFragment(String(markup), context));
  },
  setAttributeNS(_: unknown, name: string, value: unknown) {
    this.setAttribute(name, value);
  },
  getAttributeNS(_: unknown, name: string) {
    return this.getAttribute(name);
  },
  removeAttributeNS(_: unknown, name: string) {
    this.removeAttribute(name);
  },
  click() {
    if (!this.hasAttribute("disabled"))
      this.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
  },
  // They change only what the user sees.
  focus() {},
  blur() {},
  scrollIntoView() {},
  scrollTo() {},
});
