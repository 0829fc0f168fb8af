// A string that a loop walks is shown as a list of its characters.
import { List } from "./collection";
import { append, bare, execute, mapDelete, mapGet, mapSet, mapSize, NativeMap } from "./natives";
import { recordOf } from "./records";

const MAX_LENGTH = 10_000;
const MAX_KNOWN = 200;
const CODE_POINT = /[^]/uy;

/** Strings have no identity, so the loops on equal ones share a list. */
let known = new NativeMap<string, List>();

export function trackedText(text: string): List | null {
  return (mapGet(known, text) as List | undefined) ?? null;
}

export function trackText(text: string): List | null {
  if (text.length > MAX_LENGTH) return null;
  return trackedText(text) ?? remember(text, listOf(unitsOf(text)));
}

/** `for…of` takes a pair of surrogates as one character. */
export function trackCodePoints(text: string): List | null {
  if (text.length > MAX_LENGTH) return null;
  const points = bare<string>();
  CODE_POINT.lastIndex = 0;
  for (let match = execute(CODE_POINT, text); match; match = execute(CODE_POINT, text))
    append(points, match[0]);
  return points.length === text.length ? trackText(text) : listOf(points);
}

/** The variable that held `before` now holds `text`, which takes its place in the trace. */
export function moveText(list: List, before: string, text: string, site: number): void {
  mapDelete(known, before);
  remember(text, list).replaced(site, unitsOf(text));
}

function unitsOf(text: string): ArrayLike<string> {
  const units = bare<string>();
  for (let slot = 0; slot < text.length; slot++) units[slot] = text[slot]!;
  return units;
}

function listOf(characters: ArrayLike<string>): List {
  return new List(recordOf(characters), characters);
}

function remember(text: string, list: List): List {
  if (mapSize(known) >= MAX_KNOWN) known = new NativeMap();
  mapSet(known, text, list);
  return list;
}
