// The DOM's lists. Each is a real array with another prototype, so that the probe sees a loop over
// it, and each change of the document reaches it as single removals and insertions.
import { type Fields, probe } from "../probe";

interface View {
  readonly items: unknown[];
  readonly read: () => readonly unknown[];
}

const { splice, forEach, values, keys, entries } = Array.prototype;
const { isArray } = Array;

/** What every list has. None has an array's methods. */
export class List {
  [index: number]: unknown;
  declare readonly length: number;

  item(index: number): unknown {
    return this[index >>> 0] ?? null;
  }

  get [Symbol.toStringTag](): string {
    return this.constructor.name;
  }
}
Object.defineProperties(List.prototype, {
  [Symbol.iterator]: { value: values },
  [Symbol.isConcatSpreadable]: { value: false },
});

export function addIteration({ prototype }: typeof List): void {
  for (const [name, value] of Object.entries({ forEach, values, keys, entries }))
    Object.defineProperty(prototype, name, { value });
}

/** Serves the keys that a prototype does not have, such as the `email` of `form.elements.email`. */
export function addLookUp<T>(
  prototype: object,
  get: (self: T, key: string) => unknown,
  set?: (self: T, key: string, value: unknown) => boolean,
): void {
  const base = Object.create(Object.getPrototypeOf(prototype) as object) as Fields;
  const isOpen = (key: PropertyKey): key is string => typeof key === "string" && !(key in base);
  const trap = new Proxy(base, {
    get: (_, key, self: T) =>
      isOpen(key) ? probe.untraced(() => get(self, key)) : Reflect.get(base, key, self),
    set: (_, key, value, self: T) =>
      (isOpen(key) && set && probe.untraced(() => set(self, key, value))) ||
      Reflect.set(base, key, value, self),
  });
  Object.setPrototypeOf(prototype, trap);
}

export const isIndex = (key: unknown) => /^\d+$/.test(String(key));

export class NodeList extends List {}
addIteration(NodeList);

export class HTMLCollection extends List {
  namedItem(name: string): unknown {
    for (let at = 0; name !== "" && at < this.length; at++) {
      const element = this[at] as { id: string; getAttribute(name: string): unknown };
      if (element.id === name || element.getAttribute("name") === name) return element;
    }
    return null;
  }
}
addLookUp<HTMLCollection>(HTMLCollection.prototype, (list, key) =>
  isIndex(key) ? undefined : (list.namedItem(key) ?? undefined),
);

// Code copies a list only if it is no array, as in `Array.isArray(x) ? x : Array.from(x)`.
Array.isArray = ((value) => isArray(value) && !(value instanceof List)) as typeof isArray;

/** A list that does not follow the document. */
export function staticList<T>(items: T[], type: typeof List = NodeList): T[] {
  return Object.setPrototypeOf(items, type.prototype) as T[];
}

/** The live lists of one node, by name. Each is made when it is first asked for. */
export class Views {
  private readonly views = new Map<string, View>();

  get<T>(name: string, type: typeof List, read: () => readonly T[]): T[] {
    const known = this.views.get(name);
    if (known) return known.items as T[];
    const items = probe.model(staticList([...read()], type), `live ${type.name}`);
    this.views.set(name, { items, read });
    probe.onAssign(items, () => {});
    return items;
  }

  markStale(): void {
    for (const view of this.views.values()) stale.add(view);
  }
}

const stale = new Set<View>();
let openChanges = 0;

/** Makes a change to the document, and then shows it as one step in each list that it affects. */
export function change<T>(action: () => T): T {
  openChanges++;
  try {
    return action();
  } finally {
    if (--openChanges === 0) {
      const views = [...stale];
      stale.clear();
      for (const view of views) refresh(view);
    }
  }
}

function refresh({ items, read }: View): void {
  const current = read();
  const edit = (...args: [number, number, ...unknown[]]) =>
    probe.traced(() => splice.apply(items, args));
  for (let slot = 0; slot < Math.max(items.length, current.length);) {
    if (slot >= items.length) edit(slot, 0, current[slot]);
    else if (items[slot] === current[slot]) slot++;
    else if (isReplaced(items, current, slot)) edit(slot, 1, current[slot]);
    else if (hasToGo(items, slot, current[slot])) edit(slot, 1);
    else edit(slot, 0, current[slot]);
  }
}

function isReplaced(items: readonly unknown[], current: readonly unknown[], slot: number): boolean {
  return items.length === current.length && items[slot + 1] === current[slot + 1];
}

/** The element that belongs in `slot` stands further on, or none belongs there. */
function hasToGo(items: readonly unknown[], slot: number, wanted: unknown): boolean {
  for (let later = slot + 1; later < items.length; later++)
    if (items[later] === wanted) return true;
  return wanted === undefined;
}
