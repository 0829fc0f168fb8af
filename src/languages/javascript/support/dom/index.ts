// Runs inside QuickJS: a model of the DOM, whose collections are live as a browser's are.
import { reportGap } from "../gaps";
import type { Fields } from "../probe";
import { Document, DOMParser } from "./document";
import { Element, HTML_NAMESPACE, isElement } from "./element";
import {
  AbortController,
  CustomEvent,
  Event,
  EventTarget,
  KeyboardEvent,
  MouseEvent,
} from "./events";
import { HTMLCollection, NodeList } from "./live-list";
import { interfaceOf, markGaps, mixIn } from "./members";
import { CHILD_NODE, ELEMENT, FINDS_BY_ID, FINDS_BY_NAME, NODE, PARENT_NODE } from "./mixins";
import { CharacterData, Comment, DocumentFragment, Node, owner, Text } from "./node";
import { storage } from "./storage";
import { complete, createElement } from "./tags";
import { NodeFilter } from "./tree-walker";

export { dom } from "./sketch";
export { AbortController, AbortSignal } from "./events";
export { storage };

const MIXINS: [{ prototype: object }, readonly object[]][] = [
  [Node, [NODE]],
  [Element, [PARENT_NODE, CHILD_NODE, FINDS_BY_NAME, ELEMENT]],
  [CharacterData, [CHILD_NODE]],
  [DocumentFragment, [PARENT_NODE, FINDS_BY_ID]],
  [Document, [PARENT_NODE, FINDS_BY_ID, FINDS_BY_NAME]],
];
for (const [{ prototype }, groups] of MIXINS) for (const group of groups) mixIn(prototype, group);
complete(Element.prototype, "HTMLElement");
for (const type of [CharacterData, Text, DocumentFragment, Document, Node])
  markGaps(type.prototype, type.name);

/** A class such as `HTMLInputElement`, for `instanceof`. */
function elementClass(name: string): unknown {
  const isOne = (value: unknown) =>
    value instanceof Node &&
    isElement(value) &&
    value.namespaceURI === HTML_NAMESPACE &&
    (name === "HTMLElement" || interfaceOf(value.localName) === name);
  function type() {
    reportGap(`A subclass of ${name}`);
  }
  if (name === "HTMLElement") type.prototype = Element.prototype;
  return Object.defineProperty(type, Symbol.hasInstance, { value: isOne });
}

function Option(text: unknown = "", value?: unknown, isDefault?: unknown, selected?: unknown) {
  const option = createElement("option");
  option.textContent = text;
  if (value !== undefined) option.setAttribute("value", value);
  option.toggleAttribute("selected", !!isDefault);
  return Object.assign(option, { selected });
}

const CLASSES: Fields = {
  ...{ Node, Element, Text, Comment, Document, DocumentFragment, NodeList, HTMLCollection },
  ...{ Event, CustomEvent, EventTarget, AbortController, DOMParser, Option, NodeFilter },
  ...{ KeyboardEvent, MouseEvent },
};

let page: { document: Document; window: unknown } | undefined;
let pageMarkup: string | undefined;

/** For a script that stands in an HTML file. */
export function setPage(markup: string): void {
  pageMarkup = markup;
}

const parse = (markup: string) => new DOMParser().parseFromString(markup, "text/html");

/** The global object becomes the window: it takes listeners, and hears the document's events. */
function openPage() {
  if (page) return page;
  const document = pageMarkup === undefined ? Document.blank() : parse(pageMarkup);
  const events = new EventTarget();
  Document.load(document, events);
  for (const name of ["addEventListener", "removeEventListener", "dispatchEvent"] as const)
    Object.defineProperty(globalThis, name, {
      value: events[name].bind(events),
      configurable: true,
    });
  Object.defineProperty(events, "onload", { get: () => Reflect.get(globalThis, "onload") });
  return (page = { document, window: globalThis });
}
owner.document = () => openPage().document;

/** One of `PAGE_GLOBALS`, or an element's class. */
export function pageGlobal(name: string): unknown {
  if (name === "document" || name === "window") return openPage()[name];
  return name.endsWith("Storage") ? storage([]) : (CLASSES[name] ?? elementClass(name));
}
