// The built-ins as they were before the probe wrapped them or the user's code replaced them. Code
// that runs beside the user's calls only these, and uses no iterator: no spread and no `for…of`.

export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Indexable = Record<PropertyKey, unknown>;

export const { apply, construct, ownKeys, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
export const { defineProperty, setPrototypeOf, hasOwn, keys, is } = Object;
export const { isArray } = Array;
export const { isInteger } = Number;
export const { stringify } = JSON;
export const { min, max, trunc, floor, round, sqrt, imul } = Math;
export const toText = String;
export const toNumber = Number;
export const NativeMap = Map;
export const NativeProxy = Proxy;
export const NativeTypeError = TypeError;
export const Doubles = Float64Array;
export const ITERATOR: typeof Symbol.iterator = Symbol.iterator;
export const ASYNC_ITERATOR = Symbol.asyncIterator;
export const OBJECT_PROTOTYPE = Object.prototype;
export const ARRAY_PROTOTYPE = Array.prototype;

const { call, bind } = Function.prototype;

/** Turns `self.method(…)` into `method(self, …)`. */
export function uncurry<Args extends unknown[], Result>(
  method: (...args: Args) => Result,
): (self: unknown, ...args: Args) => Result {
  return apply(bind, call, [method]) as never;
}

function getter<Result>(owner: object, key: PropertyKey): (self: unknown) => Result {
  return uncurry(getOwnPropertyDescriptor(owner, key)!.get as () => Result);
}

export const invoke = uncurry(call) as (fn: unknown, self: unknown, ...args: unknown[]) => unknown;
export const join = uncurry(Array.prototype.join);
export const every = uncurry(Array.prototype.every as (test: unknown) => boolean);
export const arrayPush = uncurry(Array.prototype.push);
export const sliceText = uncurry(String.prototype.slice);
export const textIndexOf = uncurry(String.prototype.indexOf);
export const repeatText = uncurry(String.prototype.repeat);
export const execute = uncurry(RegExp.prototype.exec);
export const sourceOf = uncurry(Function.prototype.toString);
export const isPrototypeOf = uncurry(Object.prototype.isPrototypeOf);
export const timeOf = uncurry(Date.prototype.getTime);
export const isoTextOf = uncurry(Date.prototype.toISOString);
export const patternOf = getter<string>(RegExp.prototype, "source");
export const flagsOf = getter<string>(RegExp.prototype, "flags");
export const getterOf = uncurry((OBJECT_PROTOTYPE as Indexable).__lookupGetter__ as Method);

export const mapGet = uncurry(Map.prototype.get);
export const mapSet = uncurry(Map.prototype.set);
export const mapHas = uncurry(Map.prototype.has);
export const mapDelete = uncurry(Map.prototype.delete);
export const mapForEach = uncurry(Map.prototype.forEach);
export const mapValues = uncurry(Map.prototype.values);
export const mapEntries = uncurry(Map.prototype.entries);
export const mapSize = getter<number>(Map.prototype, "size");
export const nextOfMap = uncurry(new Map().values().next);
export const setForEach = uncurry(Set.prototype.forEach);
export const setValues = uncurry(Set.prototype.values);
export const setSize = getter<number>(Set.prototype, "size");
export const nextOfSet = uncurry(new Set().values().next);

export const TYPED_ARRAY_PROTOTYPE = getPrototypeOf(Doubles.prototype)!;
export const typedArrayName = getter<string | undefined>(TYPED_ARRAY_PROTOTYPE, Symbol.toStringTag);
export const typedArrayLength = getter<number>(TYPED_ARRAY_PROTOTYPE, "length");
export const bufferOf = getter<ArrayBuffer>(TYPED_ARRAY_PROTOTYPE, "buffer");
export const copyDoubles = uncurry(Doubles.prototype.set);

export function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** An array with no methods, which no setter on `Array.prototype` can see being filled. */
export interface Bare<T> {
  [index: number]: T;
  length: number;
}

export function bare<T>(): Bare<T> {
  return setPrototypeOf([], null) as Bare<T>;
}

export function append<T>(list: Bare<T>, item: T): void {
  list[list.length] = item;
}

/** `pattern` has the `g` flag and never matches the empty string. */
export function replaceEach(
  text: string,
  pattern: RegExp,
  replacement: (match: RegExpExecArray) => string,
): string {
  let result = "";
  let copied = (pattern.lastIndex = 0);
  for (let match = execute(pattern, text); match; match = execute(pattern, text)) {
    const next = pattern.lastIndex;
    result += sliceText(text, copied, match.index) + replacement(match);
    copied = pattern.lastIndex = next;
  }
  return result + sliceText(text, copied);
}
