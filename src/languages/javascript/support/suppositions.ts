// What a run supposes. Each supposition is reported as a step, so that no verdict hides one.
import { SUPPOSED_MARK } from "../../../trace/events";
import { probe } from "./probe";

const made = new Set<string>();
const asked = new Map<string, Map<unknown, number>>();

export function suppose(text: string): void {
  probe.untraced(() => made.add(text));
  probe.standIn(SUPPOSED_MARK + text);
}

/** Lets unknown code call back into the user's, each time that it runs. */
export function always(text: string, action: () => void): void {
  suppose(text);
  probe.keepSite(action);
}

/** The same, but only the first time. */
export function once(text: string, action: () => void): void {
  if (!made.has(text)) always(text, action);
}

/** Gives a test these answers for the first elements that it is asked about. The others get its own. */
export function assume(
  test: string,
  element: unknown,
  answers: readonly unknown[],
  own: unknown,
): unknown {
  const position = probe.untraced(() => {
    const seen = asked.get(test) ?? new Map<unknown, number>();
    asked.set(test, seen);
    if (!seen.has(element)) seen.set(element, seen.size);
    return seen.get(element)!;
  });
  if (position >= answers.length || !answers[position] === !own) return own;
  suppose(`${test} is ${!!answers[position]} for some elements`);
  return answers[position];
}
