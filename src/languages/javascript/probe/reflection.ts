// Looks at the program's objects without running any of its code.
import {
  getOwnPropertyDescriptor,
  getPrototypeOf,
  getterOf,
  hasOwn,
  isArray,
  isObject,
  mapSize,
  OBJECT_PROTOTYPE,
  patternOf,
  replaceEach,
  setSize,
  sourceOf,
  timeOf,
  TYPED_ARRAY_PROTOTYPE,
  typedArrayLength,
  typedArrayName,
} from "./natives";
import { findRecord } from "./records";
import { INSERTED_TEXT } from "./tags";

export type Kind = "array" | "typed array" | "map" | "set" | "date" | "regexp" | "error" | "object";

const PROMISE_PROTOTYPE = Promise.prototype;
const { isError } = Error as unknown as { isError(value: unknown): boolean };

/** The object behind any proxies. */
export function unproxied(object: object): object {
  const target = findRecord(object)?.proxyTarget;
  return target ? unproxied(target) : object;
}

/** The value of an own data property; nothing for an accessor. `object` is no proxy. */
export function ownValue(object: object, key: PropertyKey): unknown {
  const descriptor = getOwnPropertyDescriptor(object, key);
  return descriptor && hasOwn(descriptor, "value") ? descriptor.value : undefined;
}

/** The value of a data property, own or inherited. */
export function dataValue(object: object, key: PropertyKey): unknown {
  for (let owner: object | null = object; owner; owner = getPrototypeOf(owner)) {
    owner = unproxied(owner);
    if (hasOwn(owner, key)) return ownValue(owner, key);
  }
  return undefined;
}

/** A field of any value, or nothing where reading it would run the program's code. */
export function fieldOf(value: unknown, key: string): unknown {
  if (!isObject(value)) return typeof value === "string" && key === "length" ? value.length : null;
  const isTyped = key === "length" && typedArrayName(value) !== undefined;
  return isTyped ? typedArrayLength(value) : dataValue(value, key);
}

const TYPED_LENGTH = getterOf(TYPED_ARRAY_PROTOTYPE, "length");

/** Whether a typed array's `length` is still the built-in one. */
export function hasPlainLength(typed: object): boolean {
  return (
    getPrototypeOf(getPrototypeOf(typed) ?? typed) === TYPED_ARRAY_PROTOTYPE &&
    getterOf(typed, "length") === TYPED_LENGTH
  );
}

export function functionName(fn: object): string {
  const name = ownValue(unproxied(fn), "name");
  return typeof name === "string" ? name : "";
}

/** As the user wrote it, without the probe's calls. */
export function textOfFunction(fn: unknown): string {
  return replaceEach(sourceOf(fn), INSERTED_TEXT, (match) => match[1]!);
}

/** The name of the nearest named constructor; null for an object with no prototype. */
export function className(object: object): string | null {
  let prototype = getPrototypeOf(object);
  if (prototype === null) return null;
  for (; prototype; prototype = getPrototypeOf(prototype)) {
    prototype = unproxied(prototype);
    // Its `constructor` is an accessor here: see runtime/rejections.ts.
    if (prototype === PROMISE_PROTOTYPE) return "Promise";
    const constructor = ownValue(prototype, "constructor");
    const name = isObject(constructor) ? functionName(constructor) : "";
    if (name !== "") return name;
  }
  return "Object";
}

export function passes(brandCheck: (object: object) => unknown, object: object): boolean {
  try {
    brandCheck(object);
    return true;
  } catch {
    return false;
  }
}

const BRANDED = [
  { kind: "map", prototype: Map.prototype, check: mapSize },
  { kind: "set", prototype: Set.prototype, check: setSize },
  { kind: "date", prototype: Date.prototype, check: timeOf },
  { kind: "regexp", prototype: RegExp.prototype, check: patternOf },
] as const;

/** `object` is no proxy. A failed brand check is slow, so the prototypes choose which to try. */
export function kindOf(object: object): Kind {
  let prototype = getPrototypeOf(object);
  if (isArray(object)) return "array";
  if (prototype === OBJECT_PROTOTYPE) return "object";
  if (isError(object)) return "error";
  if (typedArrayName(object) !== undefined) return "typed array";
  for (; prototype && prototype !== OBJECT_PROTOTYPE; prototype = getPrototypeOf(prototype)) {
    prototype = unproxied(prototype);
    for (let index = 0; index < BRANDED.length; index++) {
      const brand = BRANDED[index]!;
      if (brand.prototype === prototype && passes(brand.check, object)) return brand.kind;
    }
  }
  return "object";
}
