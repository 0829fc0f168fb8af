import { reportGap } from "../gaps";
import { type Callable, probe } from "../probe";
import { ABSENT, standIn } from "../stand-in";

/** Reports a gap and gives a stand-in, so that the run goes on. */
export function missing(member: string): unknown {
  reportGap(member);
  return standIn(member);
}

/** For an import, which is made whether or not the run comes to use it. */
export function missingOnceUsed(member: string): unknown {
  return new Proxy(function () {}, {
    get: (_, key) => Reflect.get(missing(member) as object, key),
    apply: (_, self, args) => Reflect.apply(missing(member) as Callable, self, args),
    construct: (_, args, type) => Reflect.construct(missing(member) as Callable, args, type),
  });
}

const incomplete = new WeakSet<object>();
let loadingLibraries = 0;

/** Loads a library, which tests for members in order to do without those that are absent. */
export function withoutGaps<T>(load: () => T): T {
  loadingLibraries++;
  try {
    return probe.untraced(load);
  } finally {
    loadingLibraries--;
  }
}

/**
 * Makes the read of any member that a module lacks a gap. The trap sits among its prototypes, so
 * the module keeps its identity, and a subclass's own missing members stay `undefined`.
 */
export function withGaps<T extends object>(label: string, module: T): T {
  const trap = new Proxy(Object.create(Object.getPrototypeOf(module) as object) as object, {
    get(target, key, receiver) {
      const isLacking = typeof key === "string" && !(key in target) && !ABSENT.has(key);
      if (!isLacking || receiver !== module || loadingLibraries > 0)
        return Reflect.get(target, key, receiver);
      return key === "default" ? module : missing(`${label}.${key}`);
    },
  });
  incomplete.add(module);
  return Object.setPrototypeOf(module, trap) as T;
}

export function mayHaveGaps(module: object): boolean {
  return incomplete.has(module);
}
