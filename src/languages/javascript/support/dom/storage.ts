import { probe } from "../probe";
import { addLookUp, isIndex, staticList, List } from "./live-list";

const { indexOf, splice } = Array.prototype;
const values = new WeakMap<Storage, Record<string, string>>();

/** The list of a storage's keys, which a loop reads by index and a removal shifts. */
class Storage extends List {
  key(index: number): unknown {
    return this.item(index);
  }

  getItem(key: unknown): string | null {
    return values.get(this)![String(key)] ?? null;
  }

  setItem(key: unknown, value: unknown): void {
    if (this.getItem(key) === null) splice.call(this, this.length, 0, String(key));
    values.get(this)![String(key)] = String(value);
  }

  removeItem(key: unknown): void {
    const slot = probe.keepSite(() => indexOf.call(this, String(key)));
    if (slot >= 0) splice.call(this, slot, 1);
    delete values.get(this)![String(key)];
  }

  clear(): void {
    splice.call(this, 0, this.length);
    values.set(this, Object.create(null));
  }
}
addLookUp<Storage>(
  Storage.prototype,
  (storage, key) => (isIndex(key) ? undefined : (storage.getItem(key) ?? undefined)),
  (storage, key, value) =>
    !isIndex(key) && typeof value !== "function" && (storage.setItem(key, value), true),
);

/** Each key starts with an empty text for its value. */
export function storage(keys: readonly string[]): unknown {
  return probe.untraced(() => {
    const list = probe.model(staticList([...new Set(keys)], Storage), "Storage");
    const contents = Object.fromEntries([...keys].map((key) => [key, ""]));
    values.set(list as never, Object.setPrototypeOf(contents, null));
    return list;
  });
}
