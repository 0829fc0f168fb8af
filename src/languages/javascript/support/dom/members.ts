// Completes the model's classes: what a browser has and the model lacks is reported when it is used.
import { reportGap } from "../gaps";
import { type Callable, probe } from "../probe";

/** The build fills it in: see scripts/build/dom-members.mjs. */
declare const DOM_MEMBERS: { tags: Record<string, string>; members: Record<string, string> };

const { tags, members } = DOM_MEMBERS;
/** Setting these changes nothing that a program can read back in another way. */
const HARMLESS_TO_SET = /^(scroll|selection)/;

export function interfaceOf(tag: string): string {
  return Object.hasOwn(tags, tag) ? tags[tag]! : "HTMLElement";
}

export function membersOf(name: string): string[] {
  return members[name] ? members[name].split(" ") : [];
}

export function defineField(object: object, name: PropertyKey, value: unknown): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

export function markGaps(prototype: object, label: string, names = membersOf(label)): void {
  for (const name of names) {
    if (name in prototype) continue;
    Object.defineProperty(prototype, name, {
      get: () => reportGap(`${label}.${name}`),
      set(this: object, value: unknown) {
        if (!HARMLESS_TO_SET.test(name)) reportGap(`${label}.${name}`);
        defineField(this, name, value);
      },
      configurable: true,
    });
  }
}

/** Copies methods and accessors to a prototype, and keeps their own loops out of the trace. */
export function mixIn(prototype: object, source: object): void {
  for (const name of Reflect.ownKeys(source)) {
    const { value, get, set } = Object.getOwnPropertyDescriptor(source, name)!;
    if (name === "constructor") continue;
    const parts =
      get || set
        ? { get: get && quiet(get), set: set && quiet(set as Callable) }
        : { value: typeof value === "function" ? quiet(value as Callable) : value, writable: true };
    Object.defineProperty(prototype, name, { ...parts, enumerable: false, configurable: true });
  }
}

export function quieten(...types: { prototype: object }[]): void {
  for (const { prototype } of types) mixIn(prototype, prototype);
}

function quiet(action: Callable): Callable {
  return function (this: unknown, ...args: unknown[]) {
    return probe.untraced(() => Reflect.apply(action, this, args));
  };
}

export function refuse(name: string, message: string): never {
  throw Object.assign(new Error(message), { name });
}
