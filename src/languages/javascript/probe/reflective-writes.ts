// Writes that are made through built-in functions: Object's, Reflect's and a few more.
import type { List } from "./collection";
import { wrapMethod } from "./disguise";
import { changed } from "./elements";
import {
  apply,
  ARRAY_PROTOTYPE,
  getOwnPropertyDescriptor,
  hasOwn,
  isArray,
  isObject,
  OBJECT_PROTOTYPE,
  ownKeys,
} from "./natives";
import { findRecord, recordOf } from "./records";
import { NO_SLOT } from "./run";
import { slotOfKey } from "./slots";
import { FLAG_BITS } from "./tags";
import { activity, changingList } from "./tracking";
import { reportWrite } from "./writes";

function isAccessorSlot(target: object, key: unknown): boolean {
  if (slotOfKey(key) === NO_SLOT) return false;
  const descriptor = getOwnPropertyDescriptor(target, key as PropertyKey);
  return descriptor !== undefined && !hasOwn(descriptor, "value");
}

/** An array with an accessor in a slot cannot be read without running the user's code. */
function noteAccessors(target: unknown, key: unknown): void {
  if (!isObject(target) || findRecord(target)?.isOpaque) return;
  const isPrototype = target === ARRAY_PROTOTYPE || target === OBJECT_PROTOTYPE;
  if (!isPrototype && !isArray(target)) {
    // A typed array or `arguments` can be given a `length` of its own.
    const list = findRecord(target)?.collection;
    if (list?.isList && list.items === target && (key === undefined || key === "length"))
      list.abandon();
    return;
  }
  const keys = key === undefined || isObject(key) ? ownKeys(target) : [key];
  for (let index = 0; index < keys.length; index++) {
    if (!isAccessorSlot(target, keys[index])) continue;
    const record = recordOf(target);
    (record.collection as List | null)?.abandon();
    record.isOpaque = true;
    activity.holesRunCode ||= isPrototype;
    return;
  }
}

/** `targetAndKey` finds them among the arguments; there is no key if many may be written. */
function wrapWriter(
  owner: object,
  name: string,
  targetAndKey: (self: unknown, args: unknown[]) => { target: unknown; key?: unknown },
): void {
  const defines = name.includes("define");
  wrapMethod(owner, name, (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const site = __iiSite >> FLAG_BITS;
      const { target, key } = targetAndKey(this, args);
      const list = changingList(target, false);
      try {
        return apply(native, this, args);
      } finally {
        if (defines) noteAccessors(target, key);
        if (list !== null && !list.record.isOpaque) {
          if (key === undefined || isObject(key)) list.rewritten(site);
          else reportWrite(list, site, key);
        }
        changed(target, site);
      }
    },
  }));
}

export function wrapReflectiveWrites(): void {
  const at = (args: unknown[], index: number) => (index < args.length ? args[index] : undefined);
  const manyKeys = (_: unknown, args: unknown[]) => ({ target: at(args, 0), key: undefined });
  const oneKey = (_: unknown, args: unknown[]) => ({ target: at(args, 0), key: at(args, 1) });
  const ownKey = (self: unknown, args: unknown[]) => ({ target: self, key: at(args, 0) });
  wrapWriter(Object, "assign", manyKeys);
  wrapWriter(Object, "defineProperties", manyKeys);
  wrapWriter(Object, "defineProperty", oneKey);
  wrapWriter(Reflect, "defineProperty", oneKey);
  wrapWriter(Reflect, "deleteProperty", oneKey);
  wrapWriter(Reflect, "set", oneKey);
  wrapWriter(Object.prototype, "__defineGetter__", ownKey);
  wrapWriter(Object.prototype, "__defineSetter__", ownKey);
}

/** Methods that change an object that may be shared, such as one `Date` moved on in each round. */
export function wrapOtherMutators(): void {
  const setters = Object.getOwnPropertyNames(Date.prototype).filter((name) =>
    name.startsWith("set"),
  );
  for (const name of setters) wrapMutator(Date.prototype, name);
  const typedArrays = Object.getPrototypeOf(Uint8Array.prototype) as object;
  for (const name of ["copyWithin", "fill", "reverse", "set", "sort"])
    wrapMutator(typedArrays, name);
}

function wrapMutator(prototype: object, name: string): void {
  wrapMethod(prototype, name, (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const site = __iiSite >> FLAG_BITS;
      const result = apply(native, this, args);
      changed(this, site);
      return result;
    },
  }));
}
