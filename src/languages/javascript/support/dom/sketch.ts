// `dom()`, by which an input describes a node.
import { type Fields, probe } from "../probe";
import { Document } from "./document";
import { Element } from "./element";
import { defineField } from "./members";
import { insert, type Node, owner, toNode } from "./node";
import { createElement } from "./tags";

const ATTRIBUTE = /\[([\w:-]+)(?:[~|^$*]?=["']?([^\]"']*)["']?)?\]/g;

/** Holds the nodes that were given no parent, since code takes `node.parentNode` for granted. */
let holder: Element | undefined;

/** `dom("li.done", { textContent: "apple", attributes: { title: "a" } }, [children])`. */
export function dom(selector = "div", properties: Fields = {}, children: Node[] = []): Node {
  return probe.untraced(() => {
    const node = selector === "#document" ? Document.blank(true) : elementFor(selector);
    if (node instanceof Document) owner.document = () => node;
    const parent = node instanceof Document ? node.body! : node;
    for (const [name, value] of Object.entries(properties)) setProperty(node, name, value);
    for (const child of children)
      insert(typeof child === "string" ? toNode([child]) : child, parent);
    if (parent === node) insert(node, (holder ??= createElement("body", undefined, true)));
    return node;
  });
}

/** Of a longer selector, the last compound counts, without its pseudo-classes. */
function elementFor(selector: string): Element {
  const compound = selector.trim().match(/(?:\[[^\]]*\]|[^\s>+~[])+$/)?.[0] ?? "";
  const plain = compound.replace(ATTRIBUTE, "").replace(/:.*/, "");
  const element = createElement(
    (/^[\w-]+/.exec(plain)?.[0] ?? "div").toLowerCase(),
    undefined,
    true,
  );
  const classes = [...plain.matchAll(/\.([\w-]+)/g)].map((match) => match[1]);
  Element.label(element, /#([\w-]+)/.exec(plain)?.[1] ?? "");
  if (classes.length > 0) element.className = classes.join(" ");
  for (const [, name, value = ""] of compound.matchAll(ATTRIBUTE))
    element.setAttribute(name!, value);
  return element;
}

function setProperty(node: Node, name: string, value: unknown): void {
  if (!(node instanceof Element)) return defineField(node, name, value);
  if (name === "attributes") {
    for (const [key, text] of Object.entries(value as Fields)) node.setAttribute(key, text);
  } else if (name === "id") Element.label(node, value as string);
  else if (name === "className") node.className = `${node.className} ${String(value)}`.trim();
  else if (name === "dataset" || name === "style") {
    // A stand-in for a method, or a value that is no text, must come back as it was given.
    const isText = Object.values(value as Fields).every((each) => typeof each === "string");
    if (isText) Object.assign(node[name], value);
    else Object.defineProperty(node, name, { value, configurable: true });
  } else defineField(node, name, value);
}
