import type { Place } from "../../source/file";
import type { PlacedSite } from "../trace";
import type { Phrase, Sentence } from "../view";

const MOST_NAMED = 4;
const ROOM_FOR_VALUES = 110;
const LEAST_ROOM = 24;
const MOST_ROOM = 64;
const CLOSINGS: readonly [opening: RegExp, closing: string][] = [
  [/^\[/, "]"],
  [/^#</, ">"],
  [/^([\w$]+ )?\{ /, " }"],
  [/^\{/, "}"],
];

export interface StepWords {
  /** For the list of steps. */
  readonly brief: Sentence;
  readonly full: Sentence;
}

export function numeral(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Cuts an object or a list after a whole field, and closes it again. */
export function shorten(preview: string, length: number): string {
  const closing = CLOSINGS.find(([opening]) => opening.test(preview))?.[1];
  if (preview.length <= length || closing === undefined) return clip(preview, length);
  let depth = 0;
  let boundary: number | undefined;
  for (const { 0: token, index } of preview
    .slice(0, length)
    .matchAll(/"(?:\\.|[^"])*"?|[[\]{}<,]|(?<!=)>/g)) {
    if ("[{<".includes(token)) depth++;
    else if ("]}>".includes(token)) depth--;
    else if (token === "," && depth === 1) boundary = index;
  }
  return boundary === undefined
    ? clip(preview, length)
    : `${preview.slice(0, boundary)}, …${closing}`;
}

export function value(preview: string, problem = false): Phrase {
  return problem ? { value: preview, problem } : { value: preview };
}

/** The more values a sentence names, the shorter each is cut. */
export function fitted(sentence: Sentence, total = ROOM_FOR_VALUES): Sentence {
  const isValue = (phrase: Phrase) => typeof phrase === "object" && "value" in phrase;
  const room = Math.max(LEAST_ROOM, Math.min(MOST_ROOM, total / sentence.filter(isValue).length));
  return sentence.map((phrase) =>
    isValue(phrase) ? { ...phrase, value: shorten(phrase.value, Math.floor(room)) } : phrase,
  );
}

/** "7", "7 and 5", "7, 5, 3, 1 and 12 more". */
export function listed(
  previews: readonly string[],
  count = previews.length,
  problem = false,
): Sentence {
  const items = previews.slice(0, MOST_NAMED).map((preview) => value(preview, problem));
  if (count > items.length) items.push(`${numeral(count - items.length)} more`);
  return joined(items);
}

export function joined(items: readonly Phrase[]): Sentence {
  return items.flatMap((item, k) =>
    k === 0 ? [item] : [k === items.length - 1 ? " and " : ", ", item],
  );
}

/** "line 3", or "line 3 of list.js" away from the file at `home`. */
export function lineLink(place: Place, home?: string): Phrase {
  const file =
    home === undefined || place.path === home ? "" : ` of ${place.path.split("/").pop()}`;
  return { link: `line ${place.line}${file}`, place };
}

/** "`numbers.splice(…)` on line 3", to begin a sentence. */
export function siteName(site: PlacedSite | undefined, home?: string): Sentence {
  if (!site) return ["A change"];
  const code = { code: site.label };
  return site.place ? [code, " on ", lineLink(site.place, home)] : [code, " in an input"];
}

export function collectionName(name: string): Phrase {
  return name.startsWith("the ") ? name : { code: name };
}
