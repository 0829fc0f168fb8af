import {
  execute,
  getPrototypeOf,
  mapGet,
  mapSet,
  NativeMap,
  OBJECT_PROTOTYPE,
  getOwnPropertyDescriptor,
  getterOf,
  hasOwn,
  type Indexable,
  is,
  isObject,
  isoTextOf,
  keys,
  mapEntries,
  mapSize,
  nextOfMap,
  nextOfSet,
  max,
  min,
  patternOf,
  replaceEach,
  setSize,
  setValues,
  sliceText,
  stringify,
  timeOf,
  toText,
  typedArrayLength,
} from "./natives";
import { findRecord } from "./records";
import {
  className,
  dataValue,
  functionName,
  kindOf,
  textOfFunction,
  unproxied,
} from "./reflection";

export interface Extent {
  /** Parts are added until the text is this long. */
  readonly width: number;
  /** The levels of objects whose contents show. */
  readonly depth: number;
}

export const SHORT: Extent = { width: 32, depth: 2 };
export const LONG: Extent = { width: 400, depth: 4 };
/** Only the first part. */
export const BRIEF: Extent = { width: 1, depth: 1 };
/** True whatever the object comes to hold. */
export const OUTLINE: Extent = { width: 0, depth: 0 };

const MAX_TEXT = 80;
const MAX_FIELD_WIDTH = 60;
const MAX_KEY_TEXTS = 1_000;
const PLAIN_KEY = /^(?:[A-Za-z_$][\w$]*|\d+)$/;
const SPACE = /\s+/g;
const MIN_FUNCTION_WIDTH = 16;
const MORE = "…";

export function shortened(text: string): string {
  if (text.length <= MAX_TEXT) return text;
  const last = text[MAX_TEXT - 1]!;
  const splitsPair = last >= "\ud800" && last <= "\udbff";
  return sliceText(text, 0, splitsPair ? MAX_TEXT - 1 : MAX_TEXT) + MORE;
}

export function previewPrimitive(value: unknown): string {
  if (typeof value === "number") return value === 0 && is(value, -0) ? "-0" : "" + value;
  if (typeof value === "string") return stringify(shortened(value));
  return typeof value === "bigint" ? `${shortened(`${value}`)}n` : shortened(toText(value));
}

let onInner: ((inner: object) => void) | undefined;

/**
 * Bounded in size and, but for listing an object's keys, in time. Runs none of the user's code.
 * `shows` is told of each object whose contents appear.
 */
export function preview(value: unknown, extent = SHORT, shows?: (inner: object) => void): string {
  onInner = shows;
  return show(value, extent.width, extent.depth);
}

function show(value: unknown, width: number, depth: number): string {
  if (!isObject(value)) return previewPrimitive(value);
  const object = unproxied(value);
  if (typeof object === "function") return showFunction(object, width);
  if (onInner !== undefined && depth > 0) onInner(object);
  const text = findRecord(object)?.text;
  if (text) return shortened(text());
  switch (kindOf(object)) {
    case "object":
      return showProperties(object, width, depth);
    case "array":
      return showList(object, (object as unknown[]).length, width, depth);
    case "typed array":
      return `${className(object)} ${showList(object, typedArrayLength(object), width, depth)}`;
    case "map":
      return showMap(object, width, depth);
    case "set":
      return showSet(object, width, depth);
    case "date":
      return is(timeOf(object), NaN) ? "Invalid Date" : isoTextOf(object);
    case "regexp":
      return `/${shortened(patternOf(object))}/`;
    case "error":
      return `${className(object)}(${show(dataValue(object, "message"), width, 0)})`;
  }
}

/** Among several listeners, only its text tells an unnamed one from the others. */
function showFunction(fn: object, width: number): string {
  const name = functionName(fn);
  if (name !== "") return `ƒ ${shortened(name)}`;
  const text = replaceEach(textOfFunction(fn), SPACE, () => " ");
  const room = max(width, MIN_FUNCTION_WIDTH);
  return text.length <= room ? text : sliceText(text, 0, room) + MORE;
}

/** Joins as many of `count` parts as fit. */
function fit(count: number, width: number, part: (index: number, room: number) => string): string {
  let text = "";
  for (let index = 0; index < count; index++) {
    if (index > 0) text += ", ";
    if (text.length >= width) return text + MORE;
    text += part(index, width - text.length);
  }
  return text;
}

function showOwn(object: object, key: PropertyKey, width: number, depth: number): string {
  if (getterOf(object, key)) return "(getter)";
  return show((object as Indexable)[key], width, depth);
}

function showList(list: object, length: number, width: number, depth: number): string {
  if (depth === 0) return `[${MORE}]`;
  // A loop's growing result is previewed in every round. A tracked list has no getter in a slot.
  const tracked = findRecord(list)?.collection;
  const numbers =
    tracked?.isList && tracked.items === list ? showNumbers(tracked.items, length, width) : null;
  if (numbers !== null) return numbers;
  const part = (slot: number, room: number): string =>
    getOwnPropertyDescriptor(list, slot) ? showOwn(list, slot, room, depth - 1) : "empty";
  return `[${fit(length, width, part)}]`;
}

function showNumbers(list: ArrayLike<unknown>, length: number, width: number): string | null {
  let text = "";
  for (let slot = 0; slot < length; slot++) {
    if (slot > 0) text += ", ";
    if (text.length >= width) return `[${text}${MORE}]`;
    const value = hasOwn(list, slot) ? list[slot] : null;
    if (typeof value !== "number" || (value === 0 && is(value, -0))) return null;
    text += value;
  }
  return `[${text}]`;
}

/** The elements of a collection tend to be of one class, and to have the same keys. */
const lastClass = { prototype: OBJECT_PROTOTYPE as object | null, prefix: "" };
const keyTexts = new NativeMap<string, string>();

function braced(object: object, contents: string): string {
  const prototype = getPrototypeOf(object);
  if (prototype !== lastClass.prototype) {
    const name = className(object);
    lastClass.prefix = name === null || name === "Object" ? "" : `${shortened(name)} `;
    lastClass.prototype = prototype;
  }
  return lastClass.prefix + (contents === "" ? "{}" : "{ " + contents + " }");
}

function keyText(name: string): string {
  const known = mapGet(keyTexts, name) as string | undefined;
  if (known !== undefined) return known;
  const text = `${execute(PLAIN_KEY, name) ? shortened(name) : previewPrimitive(name)}: `;
  if (mapSize(keyTexts) < MAX_KEY_TEXTS) mapSet(keyTexts, name, text);
  return text;
}

function showProperties(object: object, width: number, depth: number): string {
  if (depth === 0) return braced(object, MORE);
  const names = keys(object);
  const part = (index: number, room: number): string => {
    const name = names[index]!;
    const key = keyText(name);
    // One large field must leave room for those that tell the object from others.
    return key + showOwn(object, name, min(room - key.length, MAX_FIELD_WIDTH), depth - 1);
  };
  return braced(object, fit(names.length, width, part));
}

function showMap(map: object, width: number, depth: number): string {
  if (depth === 0) return braced(map, MORE);
  const entries = mapEntries(map);
  const part = (_: number, room: number): string => {
    const entry = nextOfMap(entries).value as [unknown, unknown];
    return `${show(entry[0], room, depth - 1)} => ${show(entry[1], room, depth - 1)}`;
  };
  return braced(map, fit(mapSize(map), width, part));
}

function showSet(set: object, width: number, depth: number): string {
  if (depth === 0) return braced(set, MORE);
  const members = setValues(set);
  const part = (_: number, room: number): string => show(nextOfSet(members).value, room, depth - 1);
  return braced(set, fit(setSize(set), width, part));
}
