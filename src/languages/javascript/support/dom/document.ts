import { reportGap } from "../gaps";
import { Attr } from "./attributes";
import { childElements, type Element } from "./element";
import { Event, EventTarget, OUTER } from "./events";
import { NodeList } from "./live-list";
import { parseDocument } from "./markup";
import { quieten, refuse } from "./members";
import { collection } from "./mixins";
import {
  Comment,
  COPY,
  DocumentFragment,
  insert,
  Node,
  NODE_TYPES,
  remove,
  STATE,
  Text,
} from "./node";
import { elementsUnder } from "./selectors";
import { createElement } from "./tags";
import { type Filter, TreeWalker } from "./tree-walker";

const TAG_NAME = /^[a-zA-Z][^\s/>]*$/;

export class Document extends Node {
  #window: EventTarget | null = null;
  #readyState = "complete";

  constructor() {
    super(NODE_TYPES.DOCUMENT_NODE);
  }

  /** A page with an empty head and body. */
  static blank(isSketch = false): Document {
    const document = new Document();
    const [html, head, body] = ["html", "head", "body"].map((tag) =>
      createElement(tag, undefined, isSketch),
    );
    document[STATE].isSketch = isSketch;
    for (const part of [head!, body!]) insert(part, html!);
    insert(html!, document);
    return document;
  }

  /** As in a browser, the page finishes loading after its script has run. */
  static load(document: Document, window: EventTarget): void {
    document.#window = window;
    document.#readyState = "loading";
    setImmediate(() => {
      document.#readyState = "interactive";
      document.dispatchEvent(new Event("DOMContentLoaded", { bubbles: true }));
      document.#readyState = "complete";
      window.dispatchEvent(new Event("load"));
    });
  }

  [COPY](): Node {
    return new Document();
  }

  override get [OUTER](): EventTarget | null {
    return this.#window;
  }

  get nodeName(): string {
    return "#document";
  }

  get readyState(): string {
    return this.#readyState;
  }

  get documentElement(): Element | null {
    return childElements(this)[0] ?? null;
  }

  get head(): Element | null {
    return this.#part("head");
  }

  get body(): Element | null {
    return this.#part("body");
  }

  get forms(): Element[] {
    return this.#all("forms", ({ localName }) => localName === "form");
  }

  get images(): Element[] {
    return this.#all("images", ({ localName }) => localName === "img");
  }

  get scripts(): Element[] {
    return this.#all("scripts", ({ localName }) => localName === "script");
  }

  get links(): Element[] {
    return this.#all(
      "links",
      (each) => /^a(rea)?$/.test(each.localName) && each.hasAttribute("href"),
    );
  }

  getElementsByName(name: unknown): Element[] {
    const isNamed = (each: Element) => each.getAttribute("name") === String(name);
    return this[STATE].views.get(`=${String(name)}`, NodeList, () => elementsUnder(this, isNamed));
  }

  createElement(tag: unknown): Element {
    const { isSketch } = this[STATE];
    if (!isSketch && !TAG_NAME.test(String(tag))) refuse("InvalidCharacterError", "That is no tag");
    return createElement(String(tag).toLowerCase(), undefined, isSketch);
  }

  createElementNS(namespace: unknown, tag: unknown): Element {
    return createElement(String(tag), String(namespace));
  }

  createDocumentFragment(): Node {
    return new DocumentFragment();
  }

  createTextNode(text: unknown): Node {
    return new Text(String(text));
  }

  createComment(text: unknown): Node {
    return new Comment(String(text));
  }

  createAttribute(name: string): Attr {
    return new Attr(name.toLowerCase(), "");
  }

  createTreeWalker(root: Node, kinds?: number, filter?: Filter): TreeWalker {
    return new TreeWalker(root, kinds, filter);
  }

  importNode(node: Node, isDeep?: boolean): Node {
    return node.cloneNode(isDeep);
  }

  adoptNode(node: Node): Node {
    return remove(node);
  }

  #part(tag: string): Element | null {
    const root = this.documentElement;
    return (root && childElements(root, tag)[0]) ?? null;
  }

  #all(name: string, passes: (element: Element) => boolean): Element[] {
    return collection(this, name, () => elementsUnder(this, passes));
  }
}

export class DOMParser {
  parseFromString(markup: unknown, type: string): Document {
    if (type !== "text/html") reportGap(`DOMParser for ${type}`);
    return parseDocument(String(markup), new Document());
  }
}

quieten(Document, DOMParser);
