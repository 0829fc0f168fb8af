import type { Walk } from "../../../trace/events";
import { glance, read, readNothing, reread } from "./array-reads";
import { beginRound } from "./channel";
import { delegated } from "./iterators";
import { DrainLoop, IndexLoop, IterableLoop, KeyLoop, rebinding } from "./loops";
import type { Indexable } from "./natives";
import { listed } from "./object-keys";
import { fieldOf } from "./reflection";
import { roundsOf } from "./rounds";
import { noteThrow } from "./runtime/errors";
import { watchPromise } from "./runtime/rejections";
import { handOut, shareIfHandedOut, shareIfRebuilt, shareRepeated } from "./sharing";
import { assign, Reference, remove, updated, updating, wrote } from "./writes";

/** The globals that instrumented code calls. */
export const hooks = {
  /** Sets the site after the last argument of a call has been evaluated. */
  __iiAt<Value>(tag: number, value: Value): Value {
    __iiSite = tag;
    return value;
  },
  __iiIndexLoop: (site: number, label: string, walk: Walk, stride: number) =>
    new IndexLoop(site, label, walk, stride),
  __iiDrainLoop: (site: number, label: string, walk: Walk, outer: DrainLoop | null) =>
    new DrainLoop(site, label, walk, outer),
  __iiIterableLoop: (site: number, label: string) => new IterableLoop(site, label),
  __iiKeyLoop: (site: number, label: string) => new KeyLoop(site, label),
  __iiField: (object: unknown, name: string) => fieldOf(object, name),
  __iiRoundsOf: roundsOf,
  __iiFirst: (value: unknown) => value,
  __iiListed: listed,
  __iiRebinding: rebinding,
  __iiThrow: noteThrow,
  __iiRound: beginRound,
  __iiReread: reread,
  __iiDelegate: delegated,
  __iiRead: read,
  __iiReadNothing: readNothing,
  __iiGlance: glance,
  __iiAssign: assign,
  __iiDelete: remove,
  __iiWrote: wrote,
  __iiUpdating: updating,
  __iiUpdated: updated,
  __iiReference: (tag: number, target: Indexable, key: unknown) => new Reference(tag, target, key),
  __iiRepeated: shareRepeated,
  __iiHandOut: handOut,
  __iiGathered: shareIfHandedOut,
  __iiRebuilt: shareIfRebuilt,
  __iiWatchPromise: watchPromise,
};

export type HookName = keyof typeof hooks;
