import type { Fields } from "../probe";
import {
  Attr,
  classesOf,
  CSSStyleDeclaration,
  datasetOf,
  declarationsOf,
  DOMTokenList,
  NamedNodeMap,
  ownedBy,
} from "./attributes";
import { quieten, refuse } from "./members";
import { COPY, isElementNode, Node, NODE_TYPES, STATE, Text, touch } from "./node";

export const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";
const ATTRIBUTE_NAME = /^[^\s/>=]+$/;

/** Makes an element with the members of its tag. `tags.ts` fills it in, since they need this class. */
export const factory = { create: (tag: string, namespace?: string) => new Element(tag, namespace) };

export class Element extends Node {
  /** These two are plain fields, so that previews show them. `#attributes` catches up with `id`. */
  id = "";
  readonly tagName: string;
  #knownId = "";
  readonly #list: Attr[] = [];
  readonly #localName: string;
  readonly #namespace: string;
  #dataset: Fields | undefined;

  constructor(tag: string, namespace = HTML_NAMESPACE) {
    super(NODE_TYPES.ELEMENT_NODE);
    this.#localName = tag;
    this.#namespace = namespace;
    this.tagName = namespace === HTML_NAMESPACE ? tag.toUpperCase() : tag;
  }

  /** Gives an input's element an id that tells it apart, and that is none of its attributes. */
  static label(element: Element, id: string): void {
    element.id = element.#knownId = id;
  }

  /** Such as `<li id="a" class="done">milk`. It reads no member, since a member may change things. */
  static preview(element: Element): string {
    const others = element.#list.filter(({ name }) => name !== "id");
    const all = element.id ? [{ name: "id", value: element.id }, ...others] : others;
    const attributes = all.map(({ name, value }) => ` ${name}="${value}"`).join("");
    return `<${element.#localName}${attributes}>${firstTextIn(element)}`;
  }

  [COPY](): Element {
    const copy = factory.create(this.#localName, this.#namespace);
    for (const { name, value } of this.#attributes) copy.setAttribute(name, value);
    return copy;
  }

  get nodeName(): string {
    return this.tagName;
  }

  get localName(): string {
    return this.#localName;
  }

  get namespaceURI(): string {
    return this.#namespace;
  }

  get className(): string {
    return this.getAttribute("class") ?? "";
  }

  set className(names: unknown) {
    this.setAttribute("class", names);
  }

  get classList(): unknown[] {
    return ownedBy(
      this,
      this[STATE].views.get("classList", DOMTokenList, () => classesOf(this)),
    );
  }

  set classList(names: unknown) {
    this.setAttribute("class", names);
  }

  get style(): unknown[] {
    const names = () => [...declarationsOf(this).keys()];
    return ownedBy(this, this[STATE].views.get("style", CSSStyleDeclaration, names));
  }

  set style(text: unknown) {
    Object.assign(this.style, { cssText: text });
  }

  get dataset(): Fields {
    return (this.#dataset ??= datasetOf(this));
  }

  get attributes(): Attr[] {
    const attributes = this.#attributes;
    return ownedBy(
      this,
      this[STATE].views.get("attributes", NamedNodeMap, () => attributes),
    );
  }

  hasAttributes(): boolean {
    return this.#attributes.length > 0;
  }

  getAttributeNames(): string[] {
    return this.#attributes.map(({ name }) => name);
  }

  getAttributeNode(name: string): Attr | null {
    const wanted = this.#normal(name);
    return this.#attributes.find((each) => each.name === wanted) ?? null;
  }

  getAttribute(name: string): string | null {
    return this.getAttributeNode(name)?.value ?? ((name === "id" && this.id) || null);
  }

  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== null;
  }

  setAttribute(name: string, value: unknown): void {
    if (!ATTRIBUTE_NAME.test(name)) refuse("InvalidCharacterError", "That is no attribute's name");
    const attribute = this.getAttributeNode(name) ?? new Attr(this.#normal(name), "");
    attribute.value = String(value);
    this.setAttributeNode(attribute);
  }

  setAttributeNode(attribute: Attr): Attr | null {
    const old = this.getAttributeNode(attribute.name);
    this.#list[old ? this.#list.indexOf(old) : this.#list.length] = attribute;
    if (attribute.name === "id") Element.label(this, attribute.value);
    touch(this);
    return old;
  }

  removeAttribute(name: string): void {
    const old = this.getAttributeNode(name);
    if (this.#normal(name) === "id") Element.label(this, "");
    if (!old) return;
    this.#list.splice(this.#list.indexOf(old), 1);
    touch(this);
  }

  removeAttributeNode(attribute: Attr): Attr {
    if (!this.#attributes.includes(attribute)) refuse("NotFoundError", "It has no such attribute");
    this.removeAttribute(attribute.name);
    return attribute;
  }

  toggleAttribute(name: string, isWanted: unknown = !this.hasAttribute(name)): boolean {
    if (!isWanted) this.removeAttribute(name);
    else if (!this.hasAttribute(name)) this.setAttribute(name, "");
    return !!isWanted;
  }

  get #attributes(): Attr[] {
    if (this.id !== this.#knownId) this.setAttribute("id", (this.#knownId = this.id));
    return this.#list;
  }

  #normal(name: unknown): string {
    return this.#namespace === HTML_NAMESPACE ? String(name).toLowerCase() : String(name);
  }
}

function firstTextIn(node: Node): string {
  if (node instanceof Text) return node.data.trim();
  for (const child of node[STATE].children) {
    const text = firstTextIn(child);
    if (text !== "") return text;
  }
  return "";
}

export function isElement(node: Node | null): node is Element {
  return isElementNode(node);
}

/** The children that are elements, with one of these tags if any is given. */
export function childElements(parent: Node, ...tags: string[]): Element[] {
  const elements = parent[STATE].children.filter(isElement);
  return tags.length > 0 ? elements.filter((each) => tags.includes(each.localName)) : elements;
}

quieten(Element);
