import { Shape } from "../events";
import { Entry } from "../store/log";
import type { Trace } from "../trace";

/** Whether two writes of stored values each put back what the other replaced. */
export function isSwap(trace: Trace, first: number, second: number): boolean {
  const { log } = trace;
  const isStore = (time: number) =>
    log.entry(time) === Entry.Write && log.count(time) === 1 && trace.siteAt(time)?.verbatim;
  if (!isStore(first) || !isStore(second)) return false;
  if (log.subject(first) !== log.subject(second) || log.slot(first) === log.slot(second))
    return false;
  // Two writes with a loop's end between them are no swap. An insertion sort makes such pairs.
  for (let time = first + 1; time < second; time++) if (log.entry(time) === Entry.End) return false;
  const collection = trace.collections[log.subject(first)]!;
  const replaced = (time: number) => collection.valueOf(log.replaced(time));
  const stored = (time: number) => collection.valueOf(log.item(time));
  return (
    collection.shape === Shape.List &&
    stored(first) === replaced(second) &&
    stored(second) === replaced(first)
  );
}
