// What the runtime offers to the models and libraries in `support`.
import type { Host } from "../bridge";
import { stringify } from "../natives";
import { recordOf } from "../records";
import { activity, trackList } from "../tracking";
import { format } from "./format";
import { inspect } from "./inspect";
import { nextTick, startAsModule } from "./ticks";

export interface RuntimeServices {
  /** The text of a library that ships with the product. */
  readLibrary(name: string): string;
  format(args: readonly unknown[]): string;
  inspect(value: unknown, depth?: number): string;
  print(text: string): void;
  /** Ends the run at once. No `catch` or `finally` block runs. */
  exit(): never;
  nextTick(task: () => unknown): void;
  /** In an ES module, the first promise jobs run ahead of the first ticks. */
  startAsModule(): void;
  /** Inside `untraced`, runs the user's code with its loops shown again. */
  traced<T>(action: () => T): T;
  /** Makes the trace follow a list that untraced code is about to change. */
  follow(list: unknown): void;
  /** Lets a model's list decide what an assignment to a slot or to `length` does. */
  onAssign(list: object, setter: (key: unknown, value: unknown) => void): void;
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
};
