// Runs inside the engine, ahead of a program in which a fix is tried. See ../harness.ts.
import { Cursor, open } from "./cursor";
import { note } from "./notes";
import { over } from "./over";
import { Tally } from "./tally";
import { clone, dump } from "./values";
import { varied } from "./variation";

type Read = () => unknown;

/** A loop inside another may run very often; its first runs tell enough. */
const MAX_NOTES = 40;
const MOST_VARIED = 8;
/** A slot beyond the end of any list. */
const NOWHERE = 2 ** 31;
let notesLeft = MAX_NOTES;
let depth = 0;
/** Each is varied once. There are several where the loop is an inner or a recursive one. */
const variedLists = new Set<unknown>();
const storedValues: unknown[] = [];

function tryRead(read: Read): unknown {
  try {
    return read();
  } catch {
    return "out of scope";
  }
}

const slotOf = (position: number) => position - open.taken.filter((gone) => gone < position).length;

const harness = {
  clone,
  over,
  varied,
  slotOf,
  cursor: (...settings: ConstructorParameters<typeof Cursor>) => new Cursor(...settings),
  tally: (visitsAdded: boolean) => new Tally(visitsAdded),
  /** The slot at which the element of this round stood when the loop began. */
  position: () => open.cursor?.position,

  /** The slot to remove; none if this round has removed its element already. */
  once(slot: number): number {
    if (open.cursor!.hasRemoved) return NOWHERE;
    open.cursor!.hasRemoved = true;
    return slot;
  },

  /** The slot to remove for the element that began at `position`; none if it is gone already. */
  take(position: number): number {
    if (open.taken.includes(Number(position))) return NOWHERE;
    open.taken.push(Number(position));
    return slotOf(Number(position));
  },

  isDue(read: Read): boolean {
    const list = tryRead(read);
    if (!(list instanceof Array) || list.length < 2 || variedLists.has(list)) return false;
    return variedLists.add(list).size <= MOST_VARIED;
  },

  raised(error: unknown): unknown {
    note("raised", "");
    return error;
  },

  /** `held` is read now, since other code may still hold it; the variables are read afterwards. */
  watch(held: Read, variables: Read[]) {
    const collection = tryRead(held);
    const outer = depth++ > 0 ? { ...open } : null;
    let isOpen = true;
    open.taken = [];
    return <T>(result?: T) => {
      if (isOpen) depth--;
      if (isOpen && outer) Object.assign(open, outer);
      isOpen = false;
      if (notesLeft-- > 0) {
        const left = tryRead(variables[0]!);
        if (typeof left === "object" && left !== null) note("leaves", dump(left));
        note("state", [collection, ...variables.map(tryRead)].map(dump).join(" "));
      }
      return result;
    };
  },

  value<T>(result: T): T {
    if (notesLeft-- > 0) note("state", dump(result));
    return result;
  },

  /** Shows what has become of all the values stored so far, and how many objects they are. */
  stored<T>(value: T): T {
    if (storedValues.push(value) <= MAX_NOTES) {
      note("state", `${new Set(storedValues).size} ${dump(storedValues)}`);
    }
    return value;
  },

  filled(list: unknown[]): unknown[] {
    if (notesLeft-- > 0) note("state", `${new Set(list).size} ${dump(list)}`);
    return list;
  },

  /** `Array(size)`. Anything but a number is an input that the code was never meant for. */
  slots(size: unknown): unknown[] {
    if (typeof size !== "number") note("unusable", "");
    return Array<unknown>(size as number);
  },

  fill(list: unknown[], make: Read): unknown[] {
    for (const slot of list.keys()) list[slot] = make();
    return list;
  },
};

// Two runs can only be compared if chance and the clock treat them alike.
let seed = 1;
Math.random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
const NOW = Math.floor(Date.now() / 86_400_000) * 86_400_000;
Date.now = () => NOW;
performance.now = () => 0;
globalThis.Date = new Proxy(Date, {
  construct: (target, args, newTarget) =>
    Reflect.construct(target, args.length > 0 ? args : [NOW], newTarget) as object,
});

Object.defineProperty(globalThis, "__fix", { value: harness });
