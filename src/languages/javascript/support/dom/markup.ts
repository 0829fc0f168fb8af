// HTML as text. It is parsed by parse5, which is loaded when the first tag is met.
import type * as Parse5 from "parse5";
import { type Element, factory, HTML_NAMESPACE, isElement } from "./element";
import { Comment, DocumentFragment, insert, type Node, STATE, Text } from "./node";

declare function require(name: "html"): typeof Parse5;

type Parsed = Parse5.DefaultTreeAdapterTypes.ParentNode;

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_TEXT = /^(script|style|xmp|iframe|noembed|noframes)$/;
const ENTITIES: Record<string, string> = {
  "&": "amp",
  "\xa0": "nbsp",
  "<": "lt",
  ">": "gt",
  '"': "quot",
};

const contents = new WeakMap<Node, DocumentFragment>();

/** A `template` keeps what is written in it apart from the page. */
export function contentOf(node: Node): Node {
  if (!isElement(node) || node.localName !== "template") return node;
  return contents.get(node) ?? contents.set(node, new DocumentFragment()).get(node)!;
}

/** The nodes that the markup gives inside an element such as `context`. */
export function parseFragment(markup: string, context: Node): Node {
  const fragment = new DocumentFragment();
  if (markup === "") return fragment;
  if (!/[<&]/.test(markup)) return new Text(markup);
  const { parseFragment, defaultTreeAdapter } = require("html");
  const [tag, namespace] = isElement(context)
    ? [context.localName, context.namespaceURI]
    : ["body", HTML_NAMESPACE];
  const holder = defaultTreeAdapter.createElement(tag, namespace as Parse5.html.NS, []);
  return adopt(parseFragment(holder, markup, {}), fragment);
}

export function parseDocument<T extends Node>(markup: string, document: T): T {
  return adopt(require("html").parse(markup), document);
}

function adopt<T extends Node>(parsed: Parsed, parent: T): T {
  for (const child of parsed.childNodes) {
    if ("value" in child) insert(new Text(child.value), parent);
    else if ("data" in child) insert(new Comment(child.data), parent);
    else if ("tagName" in child) {
      const element = factory.create(child.tagName, child.namespaceURI);
      for (const { name, value } of child.attrs) element.setAttribute(name, value);
      adopt("content" in child ? child.content : child, contentOf(element));
      insert(element, parent);
    }
  }
  return parent;
}

const escape = (text: string, special: RegExp) =>
  text.replace(special, (character) => `&${ENTITIES[character]};`);

export function openingTag(element: Element): string {
  const attributes = element
    .getAttributeNames()
    .map((name) => ` ${name}="${escape(element.getAttribute(name)!, /[&\xa0"]/g)}"`);
  return `<${element.localName}${attributes.join("")}>`;
}

export function outerMarkup(node: Node): string {
  if (node instanceof Comment) return `<!--${node.data}-->`;
  if (isElement(node)) {
    const { localName } = node;
    return openingTag(node) + (VOID.test(localName) ? "" : `${innerMarkup(node)}</${localName}>`);
  }
  const { parent } = node[STATE];
  const text = node.textContent ?? "";
  return isElement(parent) && RAW_TEXT.test(parent.localName) ? text : escape(text, /[&\xa0<>]/g);
}

export function innerMarkup(node: Node): string {
  return contentOf(node)[STATE].children.map(outerMarkup).join("");
}
