// An element's attributes, and the objects that show them: `attributes`, `classList`, `dataset`, `style`.
import type { Fields } from "../probe";
import { addIteration, addLookUp, isIndex, List } from "./live-list";
import { markGaps, quieten, refuse } from "./members";

export interface Attributed {
  getAttribute(name: string): string | null;
  setAttribute(name: string, value: unknown): void;
  removeAttribute(name: string): void;
  getAttributeNames(): string[];
  getAttributeNode(name: string): Attr | null;
  setAttributeNode(attribute: Attr): Attr | null;
}

const owners = new WeakMap<object, Attributed>();

export function ownedBy<T extends object>(element: Attributed, view: T): T {
  owners.set(view, element);
  return view;
}

export class Attr {
  constructor(
    readonly name: string,
    public value: string,
  ) {}

  get nodeName(): string {
    return this.name;
  }

  get localName(): string {
    return this.name;
  }

  get nodeValue(): string {
    return this.value;
  }

  get specified(): boolean {
    return true;
  }
}

export class NamedNodeMap extends List {
  getNamedItem(name: string): Attr | null {
    return owners.get(this)!.getAttributeNode(name);
  }

  setNamedItem(attribute: Attr): Attr | null {
    return owners.get(this)!.setAttributeNode(attribute);
  }

  removeNamedItem(name: string): Attr {
    const removed =
      this.getNamedItem(name) ?? refuse("NotFoundError", "There is no such attribute");
    owners.get(this)!.removeAttribute(name);
    return removed;
  }
}
addLookUp<NamedNodeMap>(NamedNodeMap.prototype, (map, key) =>
  isIndex(key) ? undefined : (map.getNamedItem(key) ?? undefined),
);

export function classesOf(element: Attributed): string[] {
  return [...new Set(element.getAttribute("class")?.match(/\S+/g))];
}

function toToken(value: unknown): string {
  const token = String(value);
  if (token === "") refuse("SyntaxError", "A class cannot be empty");
  return /\s/.test(token) ? refuse("InvalidCharacterError", "A class cannot hold a space") : token;
}

function editClasses(list: DOMTokenList, edit: (names: string[]) => string[]): void {
  const element = owners.get(list)!;
  const names = [...new Set(edit(classesOf(element)))];
  if (names.length > 0 || element.getAttribute("class") !== null) list.value = names.join(" ");
}

export class DOMTokenList extends List {
  get value(): string {
    return owners.get(this)!.getAttribute("class") ?? "";
  }

  set value(names: string) {
    owners.get(this)!.setAttribute("class", names);
  }

  override toString(): string {
    return this.value;
  }

  contains(name: unknown): boolean {
    return classesOf(owners.get(this)!).includes(String(name));
  }

  add(...values: unknown[]): void {
    const added = values.map(toToken);
    editClasses(this, (names) => [...names, ...added]);
  }

  remove(...values: unknown[]): void {
    const removed = values.map(toToken);
    editClasses(this, (names) => names.filter((name) => !removed.includes(name)));
  }

  toggle(name: unknown, isWanted: unknown = !this.contains(name)): boolean {
    if (this.contains(toToken(name)) !== !!isWanted) this[isWanted ? "add" : "remove"](name);
    return !!isWanted;
  }

  replace(...values: [unknown, unknown]): boolean {
    const [old, replacement] = values.map(toToken);
    if (!this.contains(old)) return false;
    editClasses(this, (names) => names.map((name) => (name === old ? replacement! : name)));
    return true;
  }
}

const toKebab = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const toCamel = (name: string) => name.replace(/-[a-z]/g, (part) => part[1]!.toUpperCase());

export function datasetOf(element: Attributed): Fields {
  const nameOf = (key: PropertyKey) => `data-${toKebab(String(key))}`;
  const read = (key: PropertyKey) => element.getAttribute(nameOf(key)) ?? undefined;
  return new Proxy({} as Fields, {
    get: (target, key) => read(key) ?? target[key],
    has: (target, key) => read(key) !== undefined || key in target,
    set: (_, key, value) => (element.setAttribute(nameOf(key), value), true),
    deleteProperty: (_, key) => (element.removeAttribute(nameOf(key)), true),
    ownKeys() {
      const keys = [];
      for (const name of element.getAttributeNames())
        if (name.startsWith("data-")) keys[keys.length] = toCamel(name.slice("data-".length));
      return keys;
    },
    getOwnPropertyDescriptor: (_, key) =>
      read(key) === undefined
        ? undefined
        : { value: read(key), writable: true, enumerable: true, configurable: true },
  });
}

/** Values are kept as they are written: none is checked, and no shorthand is expanded. */
export function declarationsOf(element: Attributed): Map<string, string> {
  const found = element.getAttribute("style")?.matchAll(/([\w-]+)\s*:((?:\([^)]*\)|[^;])*)/g) ?? [];
  return new Map([...found].map(([, name, value]) => [name!, value!.trim()]));
}

function textOf(declarations: ReadonlyMap<string, string>): string {
  return [...declarations].map(([name, value]) => `${name}: ${value};`).join(" ");
}

export class CSSStyleDeclaration extends List {
  get cssText(): string {
    return textOf(declarationsOf(owners.get(this)!));
  }

  set cssText(text: string) {
    owners.get(this)!.setAttribute("style", text);
    owners.get(this)!.setAttribute("style", this.cssText);
  }

  override item(index: number): unknown {
    return this[index] ?? "";
  }

  getPropertyValue(name: string): string {
    return declarationsOf(owners.get(this)!).get(name)?.replace(IMPORTANT, "") ?? "";
  }

  getPropertyPriority(name: string): string {
    return IMPORTANT.test(declarationsOf(owners.get(this)!).get(name) ?? "") ? "important" : "";
  }

  setProperty(name: string, value: unknown, priority?: string): void {
    const element = owners.get(this)!;
    const declarations = declarationsOf(element);
    if (value != null && value !== "")
      declarations.set(name, String(value) + (priority ? " !important" : ""));
    else if (!declarations.delete(name)) return;
    element.setAttribute("style", textOf(declarations));
  }

  removeProperty(name: string): string {
    const value = this.getPropertyValue(name);
    this.setProperty(name, "");
    return value;
  }
}
const IMPORTANT = /\s*!important$/;
addLookUp<CSSStyleDeclaration>(
  CSSStyleDeclaration.prototype,
  (style, key) => (isIndex(key) ? undefined : style.getPropertyValue(toKebab(key))),
  (style, key, value) => !isIndex(key) && (style.setProperty(toKebab(key), value), true),
);

quieten(NamedNodeMap, DOMTokenList, CSSStyleDeclaration);
addIteration(DOMTokenList);
markGaps(Attr.prototype, "Attr");
