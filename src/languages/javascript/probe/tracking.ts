// Decides which of the program's collections the trace hears of.
import { type Collection, Keyed, List, MAX_TRACKED_LENGTH } from "./collection";
import {
  hasOwn,
  isArray,
  isObject,
  ITERATOR,
  mapForEach,
  setForEach,
  typedArrayName,
} from "./natives";
import { findRecord, type ObjectRecord, recordOf } from "./records";
import { fieldOf, hasPlainLength, kindOf } from "./reflection";
import { trackedText, trackText } from "./texts";

export const activity = {
  openRuns: 0,
  /** Loops whose rounds are being recorded. */
  recording: 0,
  /** The object whose keys the next run walks. */
  listed: null as { listings: number; release(): void } | null,
  /** Above zero, nothing new is tracked and no run opens. Tracked collections stay up to date. */
  muted: 0,
  /** A prototype has an accessor at an index, so reading a hole could run the user's code. */
  holesRunCode: false,
};

const MAX_SEQUENCE_LENGTH = 10_000;

/** A kind of collection that the engine lacks, and that is loaded only for some programs. */
let addedKind: { matches(value: object): boolean; follow(record: ObjectRecord): List } | undefined;

export function addCollectionKind(
  matches: (value: object) => boolean,
  follow: (record: ObjectRecord) => List,
): void {
  addedKind = { matches, follow };
}

export function untraced<T>(action: () => T): T {
  activity.muted++;
  try {
    return action();
  } finally {
    activity.muted--;
  }
}

/** The collection for a value, in step with the trace, if it is already tracked. */
export function tracked(value: unknown): Collection | null {
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? trackedText(value) : null;
  const collection = findRecord(value)?.collection ?? null;
  return collection?.isList && !collection.sync() ? null : collection;
}

/** Starts to track a value, if it is a collection that can be followed. */
export function track(value: unknown): Collection | null {
  if (typeof value !== "object" || value === null) return null;
  const known = findRecord(value);
  if (known?.collection) {
    if (known.collection.isList) known.collection.isProvisional = false;
    return tracked(value);
  }
  if (activity.muted > 0 || known?.isOpaque) return null;
  const kind = kindOf(value);
  if (kind === "map" || kind === "set") {
    const record = recordOf(value);
    return (record.collection = new Keyed(
      record,
      kind === "map",
      kind === "map" ? mapForEach : setForEach,
    ));
  }
  if (addedKind?.matches(value)) {
    const record = recordOf(value);
    return (record.collection = addedKind.follow(record));
  }
  const isFollowed = isArray(value) ? value.length <= MAX_TRACKED_LENGTH : isShortSequence(value);
  if (!isFollowed || activity.holesRunCode) return null;
  const record = recordOf(value);
  return (record.collection = new List(record, value as ArrayLike<unknown>));
}

export function trackList(value: unknown): List | null {
  if (typeof value === "string") return activity.recording > 0 ? trackText(value) : null;
  if (!isObject(value) || findRecord(value)?.isOpaque) return null;
  if (isArray(value) || isShortSequence(value)) return track(value) as List | null;
  const listOf = findRecord(value)?.listOf;
  return listOf ? trackList(listOf()) : null;
}

/** Typed arrays and `arguments` are followed only while a loop is recorded: most are bulk data. */
function isShortSequence(value: object): boolean {
  if (activity.recording === 0) return false;
  const isTyped = typedArrayName(value) !== undefined && hasPlainLength(value);
  const isArguments = !isTyped && hasOwn(value, "callee") && hasOwn(value, ITERATOR);
  const length = isTyped || isArguments ? fieldOf(value, "length") : undefined;
  return typeof length === "number" && length <= MAX_SEQUENCE_LENGTH;
}

/** A list that a loop only indexes. It is let go again once no loop is recorded. */
export function trackToShow(value: unknown): List | null {
  if (typeof value === "string") return trackList(value);
  if (!isObject(value) || findRecord(value)?.isOpaque) return null;
  const known = tracked(value);
  if (known) return known.isList ? known : null;
  const length = fieldOf(value, "length");
  const list =
    typeof length === "number" && length <= MAX_PROVISIONAL_LENGTH ? trackList(value) : null;
  if (list) list.isProvisional = true;
  return list;
}

/** The variable that held the list's array now holds `array`, which takes its place in the trace. */
export function moveList(list: List, array: unknown[], site: number): void {
  lastChanged = list.record.collection = null;
  list.record = recordOf(array);
  list.record.collection = list;
  list.replaced(site, array);
}

/**
 * The list that is about to change, if the change is one to report. Outside any run an untracked
 * array stays so, unless the change `matters` later: it shifts slots or stores an object.
 */
export function changingList(target: unknown, matters: boolean): List | null {
  const list = target === lastChanged ? lastChangedList : findList(target, matters);
  if (list === null) return null;
  return (target as unknown[]).length === list.length || list.sync() ? list : null;
}

/** A loop tends to change one array again and again. */
let lastChanged: unknown;
let lastChangedList: List | null = null;

function findList(target: unknown, matters: boolean): List | null {
  if (typeof target !== "object" || target === null) return null;
  const list = findRecord(target)?.collection;
  if (list && (!list.isList || list.items !== target)) return null;
  if (list && !list.isProvisional) {
    lastChanged = target;
    return (lastChangedList = list);
  }
  if (matters || activity.openRuns > 0) return trackList(target);
  if (idleChangesToShow > 0 || activity.recording > 0) return trackProvisionally(target);
  if (list) list.record.collection = null;
  return null;
}

/** A program with no loop still has steps to show. Building a large array is not worth a trace. */
const IDLE_CHANGES = 200;
const MAX_PROVISIONAL_LENGTH = 1_000;
let idleChangesToShow = 0;

export function showFirstChanges(): void {
  idleChangesToShow = IDLE_CHANGES;
}

/** Counts a change outside any run; false once enough have been shown. */
function showsIdleChange(): boolean {
  return activity.muted === 0 && (activity.recording > 0 || idleChangesToShow-- > 0);
}

function trackProvisionally(target: object): List | null {
  const known = findRecord(target);
  if (known?.collection?.isList && activity.recording > 0) return known.collection;
  const isSmall = !known?.isOpaque && isArray(target) && target.length <= MAX_PROVISIONAL_LENGTH;
  const list = isSmall && showsIdleChange() ? trackList(target) : null;
  if (list) list.isProvisional = true;
  else if (known) known.collection = null;
  return list;
}
