import { GAP_MARK, MODEL_MARK, SUPPOSED_MARK } from "../trace/events";
import { Entry } from "../trace/store/log";
import type { Trace } from "../trace/trace";

/** What the sandbox's own code said of a run, in the text of its calls. */
export interface Marks {
  /** What was supposed, such as "a listener calls `off`". */
  readonly suppositions: readonly string[];
  /** Members that a model lacks. */
  readonly gaps: readonly string[];
  /** A sentence on each thing that the engine could only imitate. */
  readonly models: readonly string[];
}

export function marksIn({ log, values }: Trace): Marks {
  const [suppositions, gaps, models] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (let time = 0; time < log.length; time++) {
    if (log.entry(time) !== Entry.Call) continue;
    const text = values.preview(log.item(time), time);
    const [call, model] = text.split(MODEL_MARK);
    if (text.startsWith(SUPPOSED_MARK)) suppositions.add(text.slice(SUPPOSED_MARK.length));
    else if (text.includes(GAP_MARK)) gaps.add(text.split(GAP_MARK)[0]!);
    else if (model !== undefined)
      models.add(`${call} is a model here: ${model.trim().replace(/\.$/, "")}.`);
  }
  return { suppositions: [...suppositions], gaps: [...gaps], models: [...models] };
}
