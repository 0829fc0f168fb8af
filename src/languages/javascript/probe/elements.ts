// Values as the trace sees them. An object gets a number and a preview when it first is an element,
// and from then on its changes are reported.
import { Event } from "../../../trace/events";
import { Fraction } from "./bridge";
import { send, sendDescribe, textToken } from "./channel";
import { forEachInside } from "./insides";
import {
  append,
  bare,
  copyDoubles,
  Doubles,
  every,
  hasOwn,
  isInteger,
  isObject,
  textIndexOf,
} from "./natives";
import { BRIEF, LONG, OUTLINE, preview, previewPrimitive, SHORT, shortened } from "./preview";
import { findRecord, type ObjectRecord, recordOf, UNNUMBERED } from "./records";

/** Previews cost more than anything else that the probe does, so later ones say less. */
const DETAILED_OBJECTS = 1_000;
const PREVIEWED_OBJECTS = 10_000;
const REFRESHES = 2_000;
/** A shared object's first changes are all reported, so that its slots are seen to change together. */
const SHOWN_CHANGES = 20;
const SHARED_DEPTH = 3;
const MAX_OWNERS = 8;
const { Object: OBJECT, String: STRING } = Fraction;

let objectCount = 0;
let refreshCount = 0;
let sharedCount = 0;

export function tokenOf(value: unknown): number {
  if (isInteger(value)) return value as number;
  if (typeof value === "string") return textToken(shortened(value), STRING);
  return isObject(value) ? storedObject(value).id + OBJECT : textToken(previewPrimitive(value));
}

/** The tokens of `count` slots of a list from `start`. A hole is null. */
export function tokensOf(list: ArrayLike<unknown>, start: number, count: number): Float64Array {
  const tokens = new Doubles(count);
  if (count > 0 && count === list.length && every(list, isInteger)) {
    copyDoubles(tokens, list as ArrayLike<number>);
    return tokens;
  }
  for (let index = 0; index < count; index++) {
    const value = list[start + index];
    tokens[index] = value === undefined && !hasOwn(list, start + index) ? NaN : tokenOf(value);
  }
  return tokens;
}

export function storedObject(object: object): ObjectRecord {
  const record = recordOf(object);
  record.awaitsChange = true;
  if (record.id === UNNUMBERED) {
    describe(record, objectCount);
    record.id = objectCount++;
    record.isWatched = true;
  }
  return record;
}

function describe(record: ObjectRecord, id: number): void {
  const { object } = record;
  if (id >= DETAILED_OBJECTS) {
    record.preview = preview(object, id < PREVIEWED_OBJECTS ? SHORT : BRIEF);
    return sendDescribe(id, record.preview, null);
  }
  const watch = (inner: object): void => addOwner(inner, record);
  const short = preview(object, SHORT, watch);
  const long = textIndexOf(short, "…") >= 0 ? preview(object, LONG) : short;
  if (long !== record.preview) sendDescribe(id, short, long === short ? null : long);
  record.preview = long;
}

/** From now on a change to something inside the object is a change to the object. */
export function watchAsShared(record: ObjectRecord, isCertain = false): void {
  if (record.isShared || (!isCertain && sharedCount++ >= DETAILED_OBJECTS)) return;
  record.isShared = true;
  watchInside(record);
}

/** Takes a value that was just stored from a variable that outlives the round. */
export function storedOutliving(value: unknown): void {
  if (isObject(value)) watchAsShared(recordOf(value));
}

function watchInside(owner: ObjectRecord): void {
  forEachInside(owner.object, SHARED_DEPTH, (inner) => addOwner(inner, owner));
}

function addOwner(inner: object, owner: ObjectRecord): void {
  const record = recordOf(inner);
  const owners = (record.owners ??= bare());
  record.isWatched = true;
  for (let index = 0; index < owners.length; index++) if (owners[index] === owner) return;
  if (owners.length < MAX_OWNERS && record !== owner) append(owners, owner);
}

/** Reports that `target`, which may be any value, was changed at `site`. */
export function changed(target: unknown, site: number): void {
  if (typeof target !== "object" || target === null) return;
  const record = findRecord(target);
  if (record?.isWatched) recordChanged(record, site);
}

export function recordChanged(record: ObjectRecord, site: number): void {
  noteChange(record, site, true);
  const { owners } = record;
  if (owners === null) return;
  for (let index = 0; index < owners.length; index++) {
    noteChange(owners[index]!, site, owners[index]!.isShared);
  }
}

function noteChange(record: ObjectRecord, site: number, isItsOwn: boolean): void {
  const changes = ++record.changes;
  if (record.preview !== null) refresh(record);
  const isNews = record.awaitsChange || (changes <= SHOWN_CHANGES && record.isShared);
  if (isNews && isItsOwn && record.id !== UNNUMBERED) sendMutate(record, site);
}

export function sendMutate(record: ObjectRecord, site: number): void {
  record.awaitsChange = false;
  send(3, Event.Mutate, record.id, site);
}

/** Once the budget is spent a changed object gets an outline, which cannot go out of date. */
function refresh(record: ObjectRecord): void {
  if (refreshCount++ < REFRESHES) {
    describe(record, record.id);
    if (record.isShared && record.changes <= SHOWN_CHANGES) watchInside(record);
  } else {
    record.preview = null;
    sendDescribe(record.id, preview(record.object, OUTLINE), null);
  }
}
