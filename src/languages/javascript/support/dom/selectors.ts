// Selectors are matched by css-select, which is loaded when the first one is.
import type { compile, Options } from "css-select";
import { reportGap, reportModel } from "../gaps";
import { type Element, isElement } from "./element";
import { refuse } from "./members";
import { descendantsOf, type Node, STATE } from "./node";

declare function require(name: "selectors"): { compile: typeof compile };

type Test = (element: Element) => boolean;

const MAX_COMPILED = 200;
/** Their answers depend on what a user does, or on a form's constraints. */
const UNKNOWABLE = /:(hover|active|visited|focus[\w-]*|target|(in)?valid|placeholder-shown)\b/;
const LAST_COMPOUND = /(?:\[[^\]]*\]|\([^)]*\)|[^\s>+~[(])+$/;

const OPTIONS: Options<Node, Element> = {
  relativeSelector: false,
  cacheResults: false,
  adapter: {
    isTag: isElement,
    getAttributeValue: (element, name) => element.getAttribute(name) ?? undefined,
    hasAttrib: (element, name) => element.getAttribute(name) !== null,
    getChildren: (node) => node[STATE].children,
    getName: (element) => element.tagName.toLowerCase(),
    getParent: (element) => element[STATE].parent,
    getSiblings: (node) => node[STATE].parent?.[STATE].children ?? [node],
    getText: (node) => node.textContent ?? "",
    removeSubsets: (nodes) => nodes,
  },
  // css-select would go by attributes alone, and counts white space as nothing.
  pseudos: {
    checked: ":is-checked",
    empty: ":is-empty",
    enabled: ":is(button, input, select, textarea, optgroup, option, fieldset):not(:disabled)",
    "is-checked": (element) =>
      !!Reflect.get(element, element.localName === "option" ? "selected" : "checked"),
    "is-empty": (element) => !element[STATE].children.some(isElement) && !element.textContent,
  },
};

const compiled = new Map<string, Test>();

function testFor(given: unknown, scope: Node): Test {
  const selectors = String(given);
  const known = compiled.get(selectors);
  if (known) return known;
  const unknowable = UNKNOWABLE.exec(selectors)?.[0];
  if (unknowable) return (reportGap(`The selector ${unknowable}`), () => false);
  const isScoped = selectors.includes(":scope");
  const library = require("selectors");
  try {
    // css-select also takes jQuery's forms, such as `> li`.
    if (/^\s*([>+~\d]|$)|[>+~]\s*$/.test(selectors)) throw new SyntaxError();
    const test = library.compile(selectors, { ...OPTIONS }, isScoped ? scope : undefined);
    if (!isScoped && compiled.size < MAX_COMPILED) compiled.set(selectors, test);
    return test;
  } catch {
    return refuse("SyntaxError", `'${selectors}' is not a valid selector`);
  }
}

export function matches(element: Element, selectors: unknown): boolean {
  return testFor(selectors, element)(element);
}

export function elementsUnder(root: Node, passes: Test = () => true): Element[] {
  return descendantsOf(root).filter((node): node is Element => isElement(node) && passes(node));
}

export function selectAll(root: Node, selectors: unknown): Element[] {
  const found =
    root[STATE].isSketch && UNKNOWABLE.test(String(selectors))
      ? []
      : elementsUnder(root, testFor(selectors, root));
  if (found.length > 0 || !root[STATE].isSketch) return found;
  // An input gives the elements that a query finds, and not the page around them.
  const loose = String(selectors)
    .split(/,(?![^(]*\)|[^[]*\])/)
    .map(
      (each) =>
        LAST_COMPOUND.exec(each.trim())?.[0].replace(/(?<!\[[^\]]*):(?!not\().*/, "") || "*",
    )
    .join(", ");
  const similar = elementsUnder(root, testFor(loose, root));
  if (similar.length > 0)
    reportModel(`The selector ${String(selectors)}`, `an input's element need only match ${loose}`);
  return similar;
}
