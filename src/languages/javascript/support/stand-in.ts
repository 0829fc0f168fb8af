import { type Callable, type Fields, probe } from "./probe";
import { WALKERS } from "./walkers";

/** A chain such as `node.parent.parent…` ends here, so that a walk along it does. */
const MAX_DEPTH = 16;
/** Likewise for `while (source.next())`. */
const MAX_ANSWERS = 20_000;
/** Code asks for these to find out what a value is, and must be told that it is nothing special. */
export const ABSENT = new Set(["then", "toJSON", "__esModule"]);

const standIns = new WeakSet<object>();
let isSilent = false;

export function isStandIn(value: unknown): boolean {
  return standIns.has(value as object);
}

/** Runs `action` without recording its calls: they are the harness's doing, not the loop's. */
export function silently<T>(action: () => T): T {
  const wasSilent = isSilent;
  isSilent = true;
  try {
    return probe.untraced(action);
  } finally {
    isSilent = wasSilent;
  }
}

/**
 * Takes the place of something that cannot be had. It can be called, constructed, extended and
 * asked for any member, and it records each call. `known` is a function that gives its results, or
 * an object with the members that matter. Any other value needs no stand-in and is given back.
 */
export function standIn(name: string, known?: unknown): unknown {
  if (known === undefined) return callable(name, undefined, 0);
  if (isStandIn(known)) return known;
  if (typeof known === "function") return callable(name, known as Callable, 0);
  const isPlain = known !== null && Object.getPrototypeOf(known) === Object.prototype;
  return isPlain ? tolerant(name, known as Fields, 0) : known;
}

function callable(name: string, behaviour: Callable | undefined, depth: number): unknown {
  const target = Object.assign(function () {}, behaviour);
  Object.defineProperty(target, "name", { value: name, writable: true });
  Object.defineProperty(target, "length", { writable: true });
  target.prototype = tolerant(
    name,
    Object.defineProperty({}, "constructor", { value: target }),
    depth,
  );
  let calls = 0;
  const call = (self: unknown, args: unknown[]) => {
    const answer = behaviour && probe.keepSite(() => Reflect.apply(behaviour, self, args));
    record(
      name,
      args,
      behaviour && !(answer instanceof Promise) ? ` → ${probe.preview(answer)}` : "",
    );
    if (behaviour || depth === MAX_DEPTH || ++calls > MAX_ANSWERS) return answer;
    return callable(`${name}()`, undefined, depth + 1);
  };
  return tolerant(name, target, depth, {
    apply: (_, self, args) => call(self, args),
    construct(_, args, type) {
      const made =
        type.prototype === target.prototype && behaviour ? call(undefined, args) : undefined;
      return Object(made) === made ? (made as object) : Object.create(type.prototype);
    },
  });
}

function record(name: string, args: readonly unknown[], result: string): void {
  if (isSilent) return;
  const previews = probe.keepSite(() =>
    probe.untraced(() => args.map((each) => probe.preview(each)).join(", ")),
  );
  probe.standIn(`${name}(${previews})${result}`);
}

function tolerant<T extends object>(
  name: string,
  target: T,
  depth: number,
  traps: ProxyHandler<T> = {},
): T {
  const members: Record<string, { readonly own: unknown; readonly member: unknown }> =
    Object.create(null);
  const get = (_: T, key: PropertyKey, receiver: unknown): unknown => {
    const own: unknown = Reflect.get(target, key, receiver);
    if (typeof key !== "string") return own ?? conversion(name, key);
    const isOwnMethod =
      typeof own === "function" &&
      !isStandIn(own) &&
      Object.prototype.propertyIsEnumerable.call(target, key);
    if (!isOwnMethod && (key in target || ABSENT.has(key) || depth === MAX_DEPTH)) return own;
    if (!members[key] || members[key].own !== own) {
      const path = `${name}.${key}`;
      members[key] = {
        own,
        member: WALKERS.get(path) ?? callable(path, own as Callable | undefined, depth + 1),
      };
    }
    return members[key].member;
  };
  const proxy = new Proxy(target, { ...traps, get });
  standIns.add(proxy);
  return proxy;
}

/** A stand-in counts as 0, reads as its name, and holds no elements. */
function conversion(name: string, key: PropertyKey): unknown {
  if (key === Symbol.toPrimitive) return (hint: string) => (hint === "number" ? 0 : name);
  return key === Symbol.iterator ? function* () {} : undefined;
}
