import { probe } from "../probe";
import { childElements, type Element, factory, isElement } from "./element";
import { Event, EventTarget, MouseEvent } from "./events";
import { HTMLCollection, isIndex, NodeList } from "./live-list";
import { quieten, refuse } from "./members";
import { collection, members } from "./mixins";
import { insert, type Node, remove, replace, STATE, touch } from "./node";
import { elementsUnder } from "./selectors";

/** What the program has set. Until then, an attribute gives the answer. */
const values = new WeakMap<Element, string>();
const checks = new WeakMap<Element, boolean>();
/** The select or the form that a list belongs to. */
const owners = new WeakMap<object, Element>();
const CONTROL = /^(button|fieldset|input|object|output|select|textarea)$/;

function enclosing(node: Node, tag: string): Element | null {
  const { parent } = node[STATE];
  return !isElement(parent) ? null : parent.localName === tag ? parent : enclosing(parent, tag);
}

export function optionsOf(select: Element): Element[] {
  return childElements(select, "option", "optgroup").flatMap((child) =>
    child.localName === "option" ? child : childElements(child, "option"),
  );
}

export const controlsOf = (form: Element) =>
  elementsUnder(form, (each) => CONTROL.test(each.localName));

const isSelected = (option: Element) => checks.get(option) ?? option.hasAttribute("selected");
const isChosen = (option: Element) => Reflect.get(option, "selected") as boolean;

/** A drop-down has one option selected: the last that asks for it, or else its first. */
export function settleSelection(select: Element): void {
  if (select.hasAttribute("multiple")) return;
  const options = optionsOf(select);
  const isDropDown = !(Number(select.getAttribute("size")) > 1);
  const chosen =
    options.findLast(isSelected) ??
    options.find((option) => isDropDown && !option.hasAttribute("disabled"));
  for (const option of options)
    if (isSelected(option) !== (option === chosen)) checks.set(option, option === chosen);
}

function selectOnly(select: Element, chosen: Element | undefined): void {
  for (const option of optionsOf(select)) checks.set(option, option === chosen);
  touch(select);
}

function removeOption(select: Element, index: unknown): void {
  const option = optionsOf(select)[Number(index) | 0];
  if (option) remove(option);
}

function addOption(select: Element, option: Element, before?: Element | number | null): void {
  const next = typeof before === "number" ? optionsOf(select)[before] : before;
  if (next && !select.contains(next)) refuse("NotFoundError", "The option is not in this list");
  if (option !== next) insert(option, next?.[STATE].parent ?? select, next);
}

/** `options[i] = null` removes an option, and `options.length = 0` removes them all. */
export function assignOption(select: Element, key: unknown, value: unknown): void {
  const options = optionsOf(select);
  const index = Number(key === "length" ? value : key);
  if (key === "length") options.slice(index).reverse().forEach(remove);
  else if (value == null) return removeOption(select, index);
  for (let count = options.length; count < index; count++) insert(factory.create("option"), select);
  if (key === "length") return;
  if (options[index]) replace(options[index], value as Node);
  else insert(value as Node, select);
}

class HTMLOptionsCollection extends HTMLCollection {
  get selectedIndex(): number {
    return optionsOf(owners.get(this)!).findIndex(isChosen);
  }

  set selectedIndex(index: number) {
    selectOnly(owners.get(this)!, optionsOf(owners.get(this)!)[index]);
  }

  add(option: Element, before?: Element | number | null): void {
    addOption(owners.get(this)!, option, before);
  }

  remove(index: number): void {
    removeOption(owners.get(this)!, index);
  }
}
quieten(HTMLOptionsCollection);

/** What an input's element has too, whatever its tag. */
export const OPTION_LIST = members<Element>({
  get options() {
    const list = this[STATE].views.get("options", HTMLOptionsCollection, () => optionsOf(this));
    owners.set(list, this);
    probe.onAssign(list, (key, value) => probe.untraced(() => assignOption(this, key, value)));
    return list;
  },
  get selectedOptions() {
    return collection(this, "selectedOptions", () => optionsOf(this).filter(isChosen));
  },
  get selectedIndex() {
    return optionsOf(this).findIndex(isChosen);
  },
  set selectedIndex(index: number) {
    selectOnly(this, optionsOf(this)[index]);
  },
  add(option: Element, before?: Element | number | null) {
    addOption(this, option, before);
  },
  remove(...index: unknown[]) {
    if (index.length > 0) removeOption(this, index[0]);
    else remove(this);
  },
});

export const SELECT = members<Element>({
  get type() {
    return this.hasAttribute("multiple") ? "select-multiple" : "select-one";
  },
  get length() {
    return optionsOf(this).length;
  },
  set length(length: number) {
    assignOption(this, "length", length);
  },
  get value() {
    const chosen = optionsOf(this).find(isChosen);
    return chosen ? (Reflect.get(chosen, "value") as unknown) : "";
  },
  set value(value: unknown) {
    const hasValue = (option: Element) => Reflect.get(option, "value") === String(value);
    selectOnly(this, optionsOf(this).find(hasValue));
  },
  item(index: number) {
    return optionsOf(this)[index] ?? null;
  },
  [Symbol.iterator]() {
    return (Reflect.get(this, "options") as Element[])[Symbol.iterator]();
  },
});

const textOf = (option: Element) => option.textContent!.trim().replace(/\s+/g, " ");

export const OPTION = members<Element>({
  get selected() {
    return isSelected(this);
  },
  set selected(isOn: unknown) {
    const select = enclosing(this, "select");
    if (select && isOn && !select.hasAttribute("multiple")) selectOnly(select, this);
    checks.set(this, !!isOn);
    if (select) settleSelection(select);
    touch(this);
  },
  get text() {
    return textOf(this);
  },
  set text(text: unknown) {
    this.textContent = text;
  },
  get value() {
    return this.getAttribute("value") ?? textOf(this);
  },
  set value(value: unknown) {
    this.setAttribute("value", value);
  },
  get label() {
    return this.getAttribute("label") ?? textOf(this);
  },
  set label(label: unknown) {
    this.setAttribute("label", label);
  },
  get index() {
    const select = enclosing(this, "select") ?? (this.parentElement as Element | null);
    return select ? Math.max(optionsOf(select).indexOf(this), 0) : 0;
  },
});

const typeOf = (input: Element) => input.getAttribute("type")?.toLowerCase() ?? "text";
const hasOwnValue = (input: Element) =>
  !/^(checkbox|radio|hidden|submit|image|reset|button)$/.test(typeOf(input));

export const INPUT = members<Element>({
  get type() {
    return typeOf(this);
  },
  set type(type: unknown) {
    this.setAttribute("type", type);
  },
  get value() {
    const fallback = /^(checkbox|radio)$/.test(typeOf(this)) ? "on" : "";
    return values.get(this) ?? this.getAttribute("value") ?? fallback;
  },
  set value(value: unknown) {
    if (hasOwnValue(this)) values.set(this, value === null ? "" : String(value));
    else this.setAttribute("value", value);
  },
  get checked() {
    return checks.get(this) ?? this.hasAttribute("checked");
  },
  set checked(isOn: unknown) {
    const name = isOn && typeOf(this) === "radio" && this.getAttribute("name");
    const group = name ? elementsUnder(enclosing(this, "form") ?? this.getRootNode()) : [];
    for (const other of group)
      if (typeOf(other) === "radio" && other.getAttribute("name") === name)
        checks.set(other, false);
    checks.set(this, !!isOn);
  },
  /** A click checks a box before its listeners run, and one of them may take that back. */
  dispatchEvent(event: Event) {
    const dispatch = (each: Event) => EventTarget.prototype.dispatchEvent.call(this, each);
    const isClick = event instanceof MouseEvent && event.type === "click";
    if (!isClick || !/^(checkbox|radio)$/.test(typeOf(this))) return dispatch(event);
    const box = this as Element & { checked: boolean };
    const wasChecked = box.checked;
    box.checked = typeOf(this) === "radio" || !wasChecked;
    const isAllowed = dispatch(event);
    if (!isAllowed) box.checked = wasChecked;
    else if (this.isConnected && box.checked !== wasChecked)
      for (const type of ["input", "change"]) dispatch(new Event(type, { bubbles: true }));
    return isAllowed;
  },
});

export const TEXT_AREA = members<Element>({
  get type() {
    return "textarea";
  },
  get value() {
    return values.get(this) ?? this.textContent;
  },
  set value(value: unknown) {
    values.set(this, value === null ? "" : String(value));
  },
});

export const BUTTON = members<Element>({
  get type() {
    return this.getAttribute("type")?.toLowerCase() ?? "submit";
  },
  set type(type: unknown) {
    this.setAttribute("type", type);
  },
});

export const IN_FORM = members<Element>({
  get form() {
    return enclosing(this, "form");
  },
});

class RadioNodeList extends NodeList {
  get value(): unknown {
    const chosen = [...(this as unknown as Element[])].find((each) => Reflect.get(each, "checked"));
    return chosen ? Reflect.get(chosen, "value") : "";
  }

  set value(value: unknown) {
    for (const each of this as unknown as Element[])
      if (Reflect.get(each, "value") === value) Reflect.set(each, "checked", true);
  }
}

class HTMLFormControlsCollection extends HTMLCollection {
  override namedItem(name: string): unknown {
    return controlNamed(owners.get(this)!, name) ?? null;
  }
}
quieten(RadioNodeList, HTMLFormControlsCollection);

/** Several controls of one name, such as radio buttons, come as a list. */
function controlNamed(form: Element, name: string): unknown {
  const read = () =>
    controlsOf(form).filter((each) => each.id === name || each.getAttribute("name") === name);
  const named = name === "" ? [] : read();
  return named.length > 1 ? form[STATE].views.get(`=${name}`, RadioNodeList, read) : named[0];
}

export const CONTROL_LIST = members<Element>({
  get elements() {
    const list = this[STATE].views.get("elements", HTMLFormControlsCollection, () =>
      controlsOf(this),
    );
    owners.set(list, this);
    return list;
  },
});

export const FORM = members<Element>({
  get length() {
    return controlsOf(this).length;
  },
});

/** `form[0]` and `form.email`. */
export function controlAt(form: Element, key: string): unknown {
  return isIndex(key) ? controlsOf(form)[Number(key)] : controlNamed(form, key);
}
