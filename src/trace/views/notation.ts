import { Shape } from "../events";
import { numeral } from "../narration/words";
import type { Collection } from "../store/collection";
import type { Trace } from "../trace";

/**
 * A collection just after `time`, as its language would print it, cut after `most` elements. With
 * `usesLabels`, objects go by the names that their cells have.
 */
export function notationOf(
  trace: Trace,
  collection: Collection,
  time: number,
  most: number,
  { usesLabels = false } = {},
): string {
  const length = collection.lengthAt(time);
  const items = Array.from(collection.windowAt(time, 0, Math.min(length, most)), (element) => {
    const key = collection.keyOf(element);
    const value = collection.valueOf(element);
    const preview = usesLabels
      ? trace.labelOfValue(value, time + 1)
      : trace.values.preview(value, time + 1);
    if (key === undefined) return preview;
    const name = trace.values.preview(key, time);
    const symbol = /^:([\p{L}_][\p{L}\d_]*[?!]?)$/u.exec(name)?.[1];
    return symbol ? `${symbol}: ${preview}` : `${name} => ${preview}`;
  });
  if (length > most) items.push(`… ${numeral(length - most)} more`);
  const contents = items.join(", ");
  if (collection.shape === Shape.List) return `[${contents}]`;
  if (trace.language === "ruby")
    return collection.shape === Shape.Map ? `{${contents}}` : `#<Set: {${contents}}>`;
  return `${collection.shape === Shape.Map ? "Map" : "Set"} {${contents && ` ${contents} `}}`;
}
