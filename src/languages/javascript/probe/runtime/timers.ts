// Timers on a virtual clock: when nothing else is left to run, the clock jumps to the next timer.
import { defineHidden, wrapMethod } from "../disguise";
import {
  apply,
  bare,
  construct,
  floor,
  type Indexable,
  mapDelete,
  mapGet,
  mapHas,
  mapSet,
  NativeMap,
  NativeProxy,
  NativeTypeError,
  toNumber,
} from "../natives";
import { watchPromise } from "./rejections";

const FRAME_MILLISECONDS = 16;
/** Ahead of any new timeout, as in Node. The clock still moves, so polling does not starve one. */
const IMMEDIATE_MILLISECONDS = 1 / 16;
const MAX_DELAY = 2 ** 31 - 1;

interface Timer {
  readonly id: number;
  readonly run: () => unknown;
  readonly delay: number;
  readonly repeats: boolean;
  hasFired: boolean;
  due: number;
  /** Orders timers that are due together. */
  serial: number;
}

/** What Node's `setTimeout` returns. It converts to the number that a browser's returns. */
class Timeout {
  readonly id: number;
  #timer: Timer;

  constructor(timer: Timer) {
    this.id = timer.id;
    this.#timer = timer;
  }
  hasRef(): boolean {
    return mapHas(referenced, this.id);
  }
  ref(): this {
    if (mapHas(active, this.id)) reference(this.id);
    return this;
  }
  /** Starts the wait again, also after the timer has fired. */
  refresh(): this {
    if (!this.#timer.hasFired && !mapHas(active, this.id)) return this;
    if (!mapHas(active, this.id)) reference(this.id);
    start((this.#timer = { ...this.#timer, hasFired: false }));
    return this;
  }
  /** Such a timer does not keep the program running. */
  unref(): this {
    if (mapDelete(referenced, this.id)) referencedCount--;
    return this;
  }
  [Symbol.toPrimitive](): number {
    return this.id;
  }
}

/** A binary heap, earliest first. A cleared timer stays in it until its turn. */
const queue = bare<Timer>();
const active = new NativeMap<number, Timer>();
const referenced = new NativeMap<number, true>();
let referencedCount = 0;
let serialCount = 0;
let clock = 0;
let atEnd: (() => void) | undefined;

/** Runs `task` once no timer is left. */
export function whenIdle(task: () => void): void {
  atEnd = task;
}

const isEarlier = (a: Timer, b: Timer): boolean =>
  a.due < b.due || (a.due === b.due && a.serial < b.serial);

function enqueue(timer: Timer): void {
  timer.due = clock + timer.delay;
  timer.serial = ++serialCount;
  let at = queue.length;
  for (; at > 0 && isEarlier(timer, queue[(at - 1) >> 1]!); at = (at - 1) >> 1) {
    queue[at] = queue[(at - 1) >> 1]!;
  }
  queue[at] = timer;
}

function dequeue(): Timer {
  const first = queue[0]!;
  const last = queue[queue.length - 1]!;
  const size = --queue.length;
  let at = 0;
  for (let child = 1; child < size; at = child, child = 2 * at + 1) {
    if (child + 1 < size && isEarlier(queue[child + 1]!, queue[child]!)) child++;
    if (!isEarlier(queue[child]!, last)) break;
    queue[at] = queue[child]!;
  }
  if (size > 0) queue[at] = last;
  return first;
}

function schedule(callback: unknown, delay: number, repeats: boolean, args: unknown[]): Timeout {
  if (typeof callback !== "function") {
    throw new NativeTypeError('The "callback" argument must be of type function');
  }
  const id = ++serialCount;
  const run = (): unknown => apply(callback, undefined, args);
  const timer: Timer = { id, run, delay, repeats, hasFired: false, due: 0, serial: 0 };
  reference(id);
  start(timer);
  return new Timeout(timer);
}

function start(timer: Timer): void {
  mapSet(active, timer.id, timer);
  enqueue(timer);
}

function reference(id: number): void {
  if (!mapHas(referenced, id)) referencedCount++;
  mapSet(referenced, id, true);
}

function clear(handle: unknown): void {
  const id = toNumber(handle);
  mapDelete(active, id);
  if (mapDelete(referenced, id)) referencedCount--;
}

export function runTimer(): boolean {
  while (referencedCount > 0) {
    const timer = dequeue();
    if (mapGet(active, timer.id) !== timer) continue;
    clock = timer.due;
    timer.hasFired = !timer.repeats;
    if (timer.hasFired) clear(timer.id);
    watchPromise(timer.run());
    if (timer.repeats) enqueue(timer);
    return true;
  }
  const last = atEnd;
  atEnd = undefined;
  last?.();
  return last !== undefined;
}

function delayOf(value: unknown): number {
  const delay = toNumber(value);
  return delay >= 1 && delay <= MAX_DELAY ? delay | 0 : 1;
}

/** Real time goes on too, so that a loop that waits for the clock ends. */
function advanceDatesWithClock(): void {
  const NativeDate = Date;
  const realNow = Date.now;
  const origin = { at: 0 };
  const now = (): number => realNow() + floor(clock);
  wrapMethod(NativeDate, "now", () => ({ method: now }));
  const handler: ProxyHandler<DateConstructor> = {
    construct: (native, args, target) =>
      construct(native, args.length > 0 ? args : [now()], target),
  };
  const VirtualDate = new NativeProxy(NativeDate, Object.setPrototypeOf(handler, null));
  defineHidden(globalThis, "Date", VirtualDate);
  defineHidden(NativeDate.prototype, "constructor", VirtualDate);
  defineHidden(globalThis, "performance", { now: () => now() - (origin.at ||= realNow()) });
}

export function installTimers(): void {
  const timers: Indexable = {
    setTimeout: (callback: unknown, delay?: unknown, ...args: unknown[]) =>
      schedule(callback, delayOf(delay), false, args),
    setInterval: (callback: unknown, delay?: unknown, ...args: unknown[]) =>
      schedule(callback, delayOf(delay), true, args),
    setImmediate: (callback: unknown, ...args: unknown[]) =>
      // From the top of a file, Node gives no order between an immediate and a timeout of zero.
      schedule(callback, clock === 0 ? 1 : IMMEDIATE_MILLISECONDS, false, args),
    requestAnimationFrame: (callback: unknown) =>
      schedule(callback, FRAME_MILLISECONDS, false, [clock + FRAME_MILLISECONDS]).id,
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,
    cancelAnimationFrame: clear,
  };
  for (const [name, timer] of Object.entries(timers)) defineHidden(globalThis, name, timer);
  advanceDatesWithClock();
}
