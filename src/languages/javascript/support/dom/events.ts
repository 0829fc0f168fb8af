import { type Callable, type Fields, probe } from "../probe";
import { markGaps, quieten } from "./members";

interface Registration {
  readonly type: string;
  readonly listener: Callable | { handleEvent: Callable };
  readonly captures: boolean;
  readonly isOnce: boolean;
}

type Options = boolean | { capture?: boolean; once?: boolean; signal?: AbortSignal } | null;

const Phase = { None: 0, Capturing: 1, AtTarget: 2, Bubbling: 3 };
/** How far a listener has stopped each event: after this target, or at once. */
const stopped = new WeakMap<Event, "later" | "now">();

/** The next target on an event's way up. */
export const OUTER = Symbol("outer");

export class Event {
  readonly bubbles: boolean;
  readonly cancelable: boolean;
  defaultPrevented = false;
  target: EventTarget | null = null;
  currentTarget: EventTarget | null = null;
  eventPhase = Phase.None;

  constructor(
    readonly type: string,
    options?: Fields,
  ) {
    this.bubbles = !!options?.bubbles;
    this.cancelable = !!options?.cancelable;
  }

  preventDefault(): void {
    this.defaultPrevented ||= this.cancelable;
  }

  stopPropagation(): void {
    stopped.set(this, stopped.get(this) ?? "later");
  }

  stopImmediatePropagation(): void {
    stopped.set(this, "now");
  }
}

export class CustomEvent extends Event {
  readonly detail: unknown;

  constructor(type: string, options?: Fields) {
    super(type, options);
    this.detail = options?.detail ?? null;
  }
}

/** The keys and the place of a user's action are those that its options give. */
class UserEvent extends Event {
  constructor(type: string, defaults: Fields, options: Fields = {}) {
    super(type, options);
    const all = { altKey: false, ctrlKey: false, metaKey: false, shiftKey: false, ...defaults };
    for (const [name, value] of Object.entries(all))
      Reflect.set(this, name, options[name] ?? value);
  }
}

export class MouseEvent extends UserEvent {
  constructor(type: string, options?: Fields) {
    super(type, { button: 0, clientX: 0, clientY: 0 }, options);
  }
}

export class KeyboardEvent extends UserEvent {
  constructor(type: string, options?: Fields) {
    super(type, { key: "", code: "", keyCode: 0, repeat: false }, options);
  }
}

export class EventTarget {
  #registrations: Registration[] = [];

  get [OUTER](): EventTarget | null {
    return null;
  }

  addEventListener(type: string, listener: Registration["listener"], options?: Options): void {
    const { once, signal } = typeof options === "object" && options ? options : ({} as never);
    if (!listener || signal?.aborted || this.#find(type, listener, options)) return;
    this.#registrations.push({ type, listener, captures: captures(options), isOnce: !!once });
    signal?.addEventListener("abort", () => this.removeEventListener(type, listener, options));
  }

  removeEventListener(type: string, listener: Registration["listener"], options?: Options): void {
    const found = this.#find(type, listener, options);
    this.#registrations = this.#registrations.filter((each) => each !== found);
  }

  dispatchEvent(event: Event): boolean {
    // A stand-in for an event goes nowhere.
    if (!(event instanceof Event)) return true;
    const path: EventTarget[] = [];
    for (let at = this[OUTER]; at; at = at[OUTER]) path.push(at);
    event.target = this;
    for (const target of path.toReversed()) target.#notify(event, Phase.Capturing, true);
    for (const captures of [true, false]) this.#notify(event, Phase.AtTarget, captures);
    for (const target of event.bubbles ? path : []) target.#notify(event, Phase.Bubbling, false);
    stopped.delete(event);
    Object.assign(event, { eventPhase: Phase.None, currentTarget: null });
    return !event.defaultPrevented;
  }

  /** A listener that is added meanwhile waits for the next event, and a removed one is not called. */
  #notify(event: Event, eventPhase: number, captures: boolean): void {
    if (stopped.has(event)) return;
    Object.assign(event, { eventPhase, currentTarget: this });
    for (const each of this.#registrations.slice()) {
      const { type, listener } = each;
      if (type !== event.type || each.captures !== captures) continue;
      if (!this.#registrations.includes(each)) continue;
      if (each.isOnce) this.removeEventListener(type, listener, captures);
      if (typeof listener === "function") callListener(listener, this, event);
      else callListener(listener.handleEvent, listener, event);
      if (stopped.get(event) === "now") return;
    }
    const handler: unknown = !captures && Reflect.get(this, `on${event.type}`);
    if (typeof handler === "function" && callListener(handler as Callable, this, event) === false)
      event.preventDefault();
  }

  #find(type: string, listener: unknown, options?: Options): Registration | undefined {
    return this.#registrations.find(
      (each) =>
        each.type === type && each.listener === listener && each.captures === captures(options),
    );
  }
}

function captures(options?: Options): boolean {
  return !!(typeof options === "object" ? options?.capture : options);
}

/** An error in a listener does not reach the code that dispatched. It ends the run afterwards. */
function callListener(listener: Callable, self: unknown, event: Event): unknown {
  try {
    return probe.keepSite(() => probe.traced(() => listener.call(self, event)));
  } catch (error) {
    return probe.nextTick(() => {
      throw error;
    });
  }
}

export class AbortSignal extends EventTarget {
  aborted = false;
  reason: unknown;

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }
}

export class AbortController {
  readonly signal = new AbortSignal();

  abort(reason: unknown = abortError()): void {
    if (this.signal.aborted) return;
    Object.assign(this.signal, { aborted: true, reason }).dispatchEvent(new Event("abort"));
  }
}

function abortError(): Error {
  return Object.assign(new Error("This operation was aborted"), { name: "AbortError" });
}

quieten(Event, EventTarget);
markGaps(Event.prototype, "Event");
