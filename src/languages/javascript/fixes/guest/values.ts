const MAX_DEPTH = 6;
const MAX_VALUES = 5000;
// Taken now: once the model of the DOM is loaded, this no longer holds for its lists.
const { isArray } = Array;

/** All that a value holds, as text. It calls no getter of the program's. */
export function dump(root: unknown): string {
  let left = MAX_VALUES;
  const open: unknown[] = [];
  const show = (value: unknown): string => {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "function") return `ƒ ${nameOf(value)}`.trim();
    if (typeof value !== "object" || value === null) return String(value);
    if (value === globalThis || open.includes(value)) return "…";
    if (open.length >= MAX_DEPTH || left-- <= 0) return "…";
    open.push(value);
    const text = showObject(value, show);
    open.pop();
    return text;
  };
  return show(root);
}

function nameOf(callable: object): string {
  const name: unknown = Object.getOwnPropertyDescriptor(callable, "name")?.value;
  return typeof name === "string" ? name : "";
}

function showObject(value: object, show: (value: unknown) => string): string {
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (isArray(value)) {
    // The model of a DOM collection is an array without an array's methods.
    const length = Math.min(value.length, MAX_VALUES);
    return `[${Array.from({ length }, (_, slot) => show(value[slot])).join(", ")}]`;
  }
  const prototype = Object.getPrototypeOf(value) as object | null;
  const kind = isPlain(value) ? "" : `${nameOf(prototype!.constructor)} `;
  const isBuiltIn = value instanceof Map || value instanceof Set;
  if (isBuiltIn || /^(URLSearchParams|NamedNodeMap|HTMLCollection|NodeList) $/.test(kind)) {
    return `${kind}[${Array.from(value as Iterable<unknown>, show).join(", ")}]`;
  }
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([, field]) => field.enumerable && "value" in field)
    .map(([key, field]) => `${key}: ${show(field.value)}`);
  return `${kind}{${fields.join(", ")}}`;
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** A copy that shares no data with the value. Instances further down keep their identity. */
export function clone(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return value;
  const deeper = (inner: unknown) => clone(inner, depth + 1);
  if (Array.isArray(value)) return value.map(deeper);
  if (value instanceof Date) return new Date(value);
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, deeper(each)]));
  if (ArrayBuffer.isView(value)) return (value as Uint8Array).slice();
  if (depth > 0 && !isPlain(value)) return value;
  const fields = Object.entries(value).map(([key, each]) => [key, deeper(each)]);
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as object;
  return Object.assign(copy, Object.fromEntries(fields));
}
