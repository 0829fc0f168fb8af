// Gives each element the members of its tag. The prototype for a tag is made when it is first met.
import { probe } from "../probe";
import { Element, factory, HTML_NAMESPACE } from "./element";
import * as forms from "./forms";
import { addLookUp, isIndex } from "./live-list";
import { contentOf } from "./markup";
import { interfaceOf, markGaps, membersOf, mixIn } from "./members";
import { members } from "./mixins";
import { STATE } from "./node";
import { CELL, ROW, SECTION, TABLE } from "./tables";

const TEMPLATE = members<Element>({
  get content() {
    return contentOf(this);
  },
});

const GROUPS = new Map<string, readonly object[]>([
  ["table", [SECTION, TABLE]],
  ...["thead", "tbody", "tfoot"].map((tag) => [tag, [SECTION]] as const),
  ["tr", [ROW]],
  ["td", [CELL]],
  ["th", [CELL]],
  ["form", [forms.CONTROL_LIST, forms.FORM]],
  ["fieldset", [forms.CONTROL_LIST, forms.IN_FORM]],
  ["select", [forms.OPTION_LIST, forms.SELECT, forms.IN_FORM]],
  ["option", [forms.OPTION, forms.IN_FORM]],
  ["input", [forms.INPUT, forms.IN_FORM]],
  ["textarea", [forms.TEXT_AREA, forms.IN_FORM]],
  ["button", [forms.BUTTON, forms.IN_FORM]],
  ["template", [TEMPLATE]],
]);
/** An input's element may be a `div` only because its tag is unknown, so it has all the lists. */
const SKETCH_GROUPS = [SECTION, ROW, forms.OPTION_LIST, forms.CONTROL_LIST];

/** The elements that have a `length` and indices, and the list that those stand for. */
const LISTS = new Map([
  ["select", "options"],
  ["form", "elements"],
]);

/** Properties that show an attribute: of the same name in lower case, unless `ATTRIBUTES` says. */
const TEXTS = new Set(
  "title lang dir slot name href src alt rel target placeholder htmlFor defaultValue type value label download min max step pattern".split(
    " ",
  ),
);
const FLAGS = new Set(
  "hidden disabled required readOnly multiple open autofocus defaultChecked defaultSelected".split(
    " ",
  ),
);
const ATTRIBUTES: Record<string, string> = {
  htmlFor: "for",
  defaultValue: "value",
  defaultChecked: "checked",
  defaultSelected: "selected",
};
/** Where one of those names is something else, such as the number that is an `li`'s `value`. */
const NOT_REFLECTED =
  /^HTML(LI|Meter|Progress|Output|TextArea)Element\.(value|defaultValue|min|max)$/;

/** The whole numbers, each with its value where the attribute is absent. */
const NUMBERS = new Map<string, (element: Element) => number>([
  ["colSpan", () => 1],
  ["rowSpan", () => 1],
  ["tabIndex", ({ localName }) => (/^(a|button|input|select|textarea)$/.test(localName) ? 0 : -1)],
]);
const ARIA = /^(role|aria[A-Z]\w*(?<!Elements?))$/;

type Read = (text: string | null, element: Element) => unknown;

/** How a property shows its attribute; nothing if it does not. */
function readerFor(name: string): Read | undefined {
  if (TEXTS.has(name)) return (text) => text ?? "";
  if (FLAGS.has(name)) return (text) => text !== null;
  if (ARIA.test(name)) return (text) => text;
  const fallback = NUMBERS.get(name);
  return (
    fallback && ((text, element) => (/\d/.test(text ?? "") ? parseInt(text!) : fallback(element)))
  );
}

function reflection(name: string, read: Read): object {
  const attribute = ATTRIBUTES[name] ?? name.replace(/^aria/, "aria-").toLowerCase();
  return members<Element>({
    get [name]() {
      return read(this.getAttribute(attribute), this);
    },
    set [name](value: unknown) {
      if (FLAGS.has(name)) this.toggleAttribute(attribute, !!value);
      else if (value === null && ARIA.test(name)) this.removeAttribute(attribute);
      else this.setAttribute(attribute, value);
    },
  });
}

/** Gives a prototype the rest of an interface's members: as attributes, or else as gaps. */
export function complete(prototype: object, label: string): void {
  for (const name of membersOf(label)) {
    const read =
      name in prototype || NOT_REFLECTED.test(`${label}.${name}`) ? undefined : readerFor(name);
    if (read) mixIn(prototype, reflection(name, read));
  }
  markGaps(prototype, label);
}

const prototypes = new Map<string, object>();

function prototypeFor(tag: string, isSketch: boolean): object {
  const known = prototypes.get(`${tag} ${isSketch}`);
  if (known) return known;
  const prototype = Object.create(Element.prototype) as object;
  for (const group of [...(isSketch ? SKETCH_GROUPS : []), ...(GROUPS.get(tag) ?? [])])
    mixIn(prototype, group);
  complete(prototype, interfaceOf(tag));
  if (tag === "form") addLookUp(prototype, forms.controlAt);
  if (tag === "select") {
    addLookUp<Element>(
      prototype,
      (select, key) => (isIndex(key) ? forms.optionsOf(select)[Number(key)] : undefined),
      (select, key, value) => isIndex(key) && (forms.assignOption(select, key, value), true),
    );
  }
  prototypes.set(`${tag} ${isSketch}`, prototype);
  return prototype;
}

export function createElement(tag: string, namespace = HTML_NAMESPACE, isSketch = false): Element {
  const element = new Element(tag, namespace);
  element[STATE].isSketch = isSketch;
  // An input's element is told apart by the fields that it was given.
  if (!isSketch) probe.showAsText(element, () => Element.preview(element));
  if (namespace !== HTML_NAMESPACE) return element;
  const list = LISTS.get(tag);
  if (list) probe.showAsList(element, () => Reflect.get(element, list));
  if (tag === "select") element[STATE].onTreeChange = () => forms.settleSelection(element);
  return Object.setPrototypeOf(element, prototypeFor(tag, isSketch)) as Element;
}

factory.create = createElement;
