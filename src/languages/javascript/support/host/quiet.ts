// A library's own lists and loops are of no interest, but the user's code that it calls is.
import { type Callable, type Fields, probe } from "../probe";

const { apply } = Reflect;

/** Replaces a member with a wrapper that has its name and length. */
export function wrapMember(
  owner: Fields,
  name: string,
  call: (real: Callable, self: unknown, args: unknown[]) => unknown,
): void {
  const real = owner[name] as Callable;
  if (!Object.hasOwn(owner, name) || typeof real !== "function") return;
  function wrapper(this: unknown, ...args: unknown[]) {
    return call(real, this, args);
  }
  Object.defineProperty(wrapper, "name", { value: real.name });
  Object.defineProperty(wrapper, "length", { value: real.length });
  owner[name] = wrapper;
}

export function callQuietly(real: Callable, self: unknown, args: unknown[]): unknown {
  return probe.untraced(() => apply(real, self, args));
}

/** Calls the user's function from inside a quiet call. What follows is still that call's doing. */
export function callBack(callback: Callable, self: unknown, args: ArrayLike<unknown>): unknown {
  return probe.keepSite(() => probe.traced(() => apply(callback, self, args)));
}

export function asCallback(value: unknown): unknown {
  if (typeof value !== "function") return value;
  return function (this: unknown, ...args: unknown[]) {
    return callBack(value as Callable, this, args);
  };
}

/** Makes each plain function of a module quiet in the calls that hand it no function. */
export function quieten(module: Fields, except: (name: string) => boolean = () => false): void {
  for (const name of Object.keys(module)) {
    const member = module[name];
    const isPlain = typeof member === "function" && Object.keys(member).length === 0;
    if (!isPlain || !/^[a-z]/.test(name) || except(name)) continue;
    wrapMember(module, name, (real, self, args) => {
      for (let at = 0; at < args.length; at++)
        if (typeof args[at] === "function") return apply(real, self, args);
      return callQuietly(real, self, args);
    });
  }
}
