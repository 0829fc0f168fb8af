import { type Fields, probe } from "./probe";
import { isStandIn, silently, standIn } from "./stand-in";

type Class = new (...args: unknown[]) => Fields;

/** A subclass without a constructor does not tell how many arguments its base wants. */
const SPARE_ARGUMENTS = 4;

let constructing = 0;
const unsettled: (() => unknown)[] = [];

/**
 * An instance of one of the user's classes. Its constructor runs, with stand-ins for arguments, so
 * that all its state is as the class sets it up; then the fields that the loop reads are set.
 */
export function instance(type: Class, fields: Fields = {}): Fields {
  return silently(() => {
    const object =
      construct(type, type.length) ??
      construct(type, SPARE_ARGUMENTS) ??
      Object.create(type.prototype);
    const own = Object.entries(object).filter(
      ([name]) => Object.getOwnPropertyDescriptor(object, name)?.writable,
    );
    for (const [name] of own) Reflect.deleteProperty(object, name);
    // The given fields go first and the stand-ins are hidden, so that a short preview says something.
    setFields(object, fields);
    for (const [name, value] of own) {
      if (!Object.hasOwn(object, name)) define(object, name, value, !isStandIn(value));
    }
    return object;
  });
}

function construct(type: Class, argumentCount: number): Fields | undefined {
  try {
    constructing++;
    return new type(
      ...Array.from({ length: argumentCount }, (_, at) => standIn(`argument${at + 1}`)),
    );
  } catch {
    // It rejects stand-ins, so the caller tries another way.
    return undefined;
  } finally {
    constructing--;
  }
}

/** A constructor's statement may fail on stand-ins. Where the user's code makes the object, it may not. */
export function excuseInInstance(error: unknown): void {
  if (constructing === 0) throw error;
}

function setFields(object: Fields, fields: Fields): void {
  for (const name of Reflect.ownKeys(fields)) {
    if (typeof name === "string" && name.startsWith("#")) object[name] = fields[name];
    else define(object, name, fields[name], true);
  }
}

function define(object: Fields, name: PropertyKey, value: unknown, enumerable: boolean): void {
  Reflect.defineProperty(object, name, { value, enumerable, writable: true, configurable: true });
}

/** Adds fields that refer back to their object: `linked({}, (node) => ({ children: [{ parent: node }] }))`. */
export function linked(object: Fields, more: (self: Fields) => Fields): Fields {
  probe.untraced(() => setFields(object, more(object)));
  return object;
}

/** Adds fields that refer to inputs which are not there yet: `linked.later({}, { owner: () => this })`. */
export function linkLater(object: Fields, links: Record<string, () => unknown>): Fields {
  probe.untraced(() => {
    for (const [name, find] of Object.entries(links)) {
      const set = (value: unknown) => (
        probe.untraced(() => setFields(object, { [name]: value })),
        value
      );
      const get = () => set(find());
      unsettled.push(get);
      // Data in a program is made as the program runs, so its links are followed when first read.
      if (!name.startsWith("#"))
        Reflect.defineProperty(object, name, { get, set, configurable: true });
    }
  });
  return object;
}

export function settle(): void {
  probe.untraced(() => unsettled.splice(0).forEach((follow) => follow()));
}

/** Fills an instance of a subclass of `Array`, `Map` or `Set`, past any methods that it overrides. */
export function holding(collection: object, contents: Iterable<unknown>): object {
  probe.untraced(() => {
    for (const each of contents) {
      if (collection instanceof Map)
        Map.prototype.set.apply(collection, each as [unknown, unknown]);
      else if (collection instanceof Set) Set.prototype.add.call(collection, each);
      else Array.prototype.push.call(collection, each);
    }
  });
  return collection;
}

/** A function that gives these answers one after another, and then stays with the last. */
export function inTurn(...answers: unknown[]): () => unknown {
  let calls = 0;
  return () => answers[Math.min(calls++, answers.length - 1)];
}
