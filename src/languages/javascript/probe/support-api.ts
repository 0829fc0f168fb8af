import { Event } from "../../../trace/events";
import { send, textToken } from "./channel";
import { walkBy } from "./foreign-walks";
import { preview } from "./preview";
import { recordOf } from "./records";
import { type RuntimeServices, runtimeServices } from "./runtime/services";
import { FLAG_BITS } from "./tags";
import { untraced } from "./tracking";

/** The global `__ii`, for support code: stand-ins, and models of libraries and of the DOM. */
export interface SupportApi extends RuntimeServices {
  /** Reports a call of a stand-in, at the site of the user's call. */
  standIn(text: string): void;
  preview(value: unknown): string;
  /** Labels an array as a model. Call it before any loop walks the array. */
  model<T extends object>(array: T, label: string): T;
  /** Runs the user's code, such as a predicate, and then returns to the site of the user's call. */
  keepSite<T>(action: () => T): T;
  /** Runs `action` without showing its loops or the collections that it makes. */
  untraced<T>(action: () => T): T;
  /** Shows a package's loop over `collection`. `walker` runs it, with a callback that reports. */
  walk: typeof walkBy;
}

export const supportApi: SupportApi = {
  ...runtimeServices,
  standIn: (text) => send(3, Event.Call, __iiSite >> FLAG_BITS, textToken(`${text}`)),
  preview: (value) => preview(value),
  model(array, label) {
    recordOf(array).model = `${label}`;
    return array;
  },
  keepSite(action) {
    const tag = __iiSite;
    try {
      return action();
    } finally {
      __iiSite = tag;
    }
  },
  untraced,
  walk: walkBy,
};

/** For a run with no probe, in which support code must still work. */
export const silentSupportApi: SupportApi = {
  ...supportApi,
  standIn() {},
  walk: (_collection, callback, _traits, walker) => walker(callback),
};
