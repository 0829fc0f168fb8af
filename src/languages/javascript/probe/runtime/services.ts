// What the runtime offers to the models and libraries in `support`.
import type { Host } from "../bridge";
import { changed } from "../elements";
import { stringify } from "../natives";
import { recordOf } from "../records";
import { FLAG_BITS } from "../tags";
import { activity, trackList, untraced } from "../tracking";
import { format } from "./format";
import { inspect } from "./inspect";
import { nextTick, startAsModule } from "./ticks";
import { whenIdle } from "./timers";

export interface RuntimeServices {
  /** The text of a library that ships with the product. */
  readLibrary(name: string): string;
  format(args: readonly unknown[]): string;
  inspect(value: unknown): string;
  print(text: string): void;
  /** Ends the run at once. No `catch` or `finally` block runs. */
  exit(): never;
  nextTick(task: () => unknown): void;
  /** Runs `task` once the program has nothing left to do. */
  whenIdle(task: () => void): void;
  /** In an ES module, the first promise jobs run ahead of the first ticks. */
  startAsModule(): void;
  /** Inside `untraced`, runs the user's code with its loops shown again. */
  traced<T>(action: () => T): T;
  /** Makes the trace follow a list that untraced code is about to change. */
  follow(list: unknown): void;
  /** Lets a model's list decide what an assignment to a slot or to `length` does. */
  onAssign(list: object, setter: (key: unknown, value: unknown) => void): void;
  /** Lets a loop over a model's `length`, such as a select's, show as a loop over this list. */
  showAsList(model: object, listOf: () => unknown): void;
  /** Gives a model its own preview. `text` must change nothing. */
  showAsText(model: object, text: () => string): void;
  /** A model's preview is out of date. */
  changed(model: object): void;
}

let host: Host;

export function connectServices(to: Host): void {
  host = to;
}

export const runtimeServices: RuntimeServices = {
  readLibrary: (name) => host.readLibrary(name),
  format,
  inspect,
  print: (text) => host.print(stringify(text)),
  exit() {
    host.exit();
    // The engine interrupts this loop in a way that no code can catch.
    for (;;);
  },
  nextTick,
  whenIdle,
  startAsModule,
  traced(action) {
    const { muted } = activity;
    activity.muted = 0;
    try {
      return action();
    } finally {
      activity.muted = muted;
    }
  },
  follow: (list) => void trackList(list),
  onAssign: (list, setter) => void (recordOf(list).setter = setter),
  showAsList: (model, listOf) => void (recordOf(model).listOf = listOf),
  showAsText: (model, text) => void (recordOf(model).text = () => untraced(text)),
  changed: (model) => changed(model, __iiSite >> FLAG_BITS),
};
