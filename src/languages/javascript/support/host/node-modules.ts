// Node's own modules. Most are the builds that bundlers give to browsers, which are Node's source.
import { reportGap } from "../gaps";
import { type Callable, type Fields, probe } from "../probe";
import { isStandIn } from "../stand-in";
import { callBack, callQuietly, quieten, wrapMember } from "./quiet";

export interface Loader {
  /** Runs a library that ships with the product. */
  bundled(name: string, scope?: Fields): Fields;
  module(name: string): Fields;
  require(specifier: string): unknown;
}

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");
const EMITTER_METHODS =
  "emit on addListener prependListener off removeListener removeAllListeners".split(" ");

function events({ bundled }: Loader): Fields {
  // The library calls every listener through `Reflect.apply`.
  const module = bundled("events", { Reflect: { apply: callBack, ownKeys: Reflect.ownKeys } });
  for (const name of EMITTER_METHODS) wrapMember(module.prototype as Fields, name, callQuietly);
  return module;
}

function isDeepStrictEqual(bundled: Loader["bundled"]) {
  return (a: unknown, b: unknown) =>
    probe.untraced(() => (bundled("comparisons").isDeepStrictEqual as Callable)(a, b));
}

function assert({ bundled }: Loader): Fields {
  const module = bundled("assert");
  const failure = (actual: unknown, expected: unknown, operator: string) =>
    new (module.AssertionError as new (options: Fields) => Error)({
      ...{ actual, expected, operator },
      message: "The error is not the expected one",
    });
  // This build has NaN differ from NaN in the loose comparisons, where Node today has not.
  for (const name of ["equal", "notEqual", "deepEqual", "notDeepEqual"]) {
    const isSame = /deep/i.test(name) ? isDeepStrictEqual(bundled) : Object.is;
    wrapMember(module, name, (real, self, args) => {
      if (isSame(args[0], args[1])) args[0] = args[1] = Number.isNaN(args[0]) ? "NaN" : args[0];
      return real.apply(self, args);
    });
  }
  for (const each of [module, module.strict as Fields]) {
    quieten(each, (name) => name === "ok");
    // This build throws an unexpected error on, where Node today throws an AssertionError.
    wrapMember(each, "throws", (real, self, [action, ...rest]) => {
      const thrown = new Set<unknown>();
      const watched = () => {
        try {
          (action as Callable)();
        } catch (error) {
          probe.untraced(() => thrown.add(error));
          throw error;
        }
      };
      try {
        return real.call(self, typeof action === "function" ? watched : action, ...rest);
      } catch (error) {
        throw thrown.has(error) ? failure(error, rest[0], "throws") : error;
      }
    });
  }
  return module;
}

function path({ bundled }: Loader): Fields {
  const module = bundled("path");
  // A stand-in such as `__dirname` reads as its name.
  const text = (value: unknown) => (isStandIn(value) ? String(value) : value);
  for (const name of Object.keys(module)) {
    wrapMember(module, name, (real, _, args) =>
      probe.untraced(() => real.apply(module, args.map(text))),
    );
  }
  delete module.win32;
  return module;
}

/** The browser's build prints as Node 0.12 did. The console's own code takes the plain calls. */
function inspectWith(bundled: Loader["bundled"]) {
  const full = () => {
    // Node's code expects two globals that the engine may lack.
    const names = Object.getOwnPropertyNames(globalThis).filter((name) => /^[A-Z]/.test(name));
    const known = Object.fromEntries(
      names.map((name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)!.value]),
    );
    const scope = { globalThis: { Atomics: {}, ...known, globalThis }, URL: known.URL ?? class {} };
    return bundled("inspect", scope).inspect as Callable;
  };
  let library: Callable | undefined;
  const inspect = (value: unknown, ...options: unknown[]) =>
    options.length === 0
      ? probe.inspect(value)
      : callQuietly((library ??= probe.untraced(full)), undefined, [value, ...options]);
  return Object.assign(inspect, { custom: Symbol.for("nodejs.util.inspect.custom") });
}

function util({ bundled, module }: Loader): Fields {
  const library = bundled("util");
  const promisify = library.promisify as Callable;
  const custom = (action: unknown) => {
    if (action === setTimeout) return module("timers/promises").setTimeout;
    if (action === setImmediate) return module("timers/promises").setImmediate;
    return typeof action === "function" && (Reflect.get(action, PROMISIFIED) as unknown);
  };
  return Object.assign(library, {
    inspect: inspectWith(bundled),
    format: (...args: unknown[]) => probe.format(args),
    promisify: Object.assign((action: unknown) => custom(action) || promisify(action), {
      custom: PROMISIFIED,
    }),
    isDeepStrictEqual: isDeepStrictEqual(bundled),
  });
}

/** `assert` words its messages with `util.inspect`, and has no need of the rest. */
export function utilForAssert({ bundled }: Loader): Fields {
  return { inspect: (value: unknown) => probe.inspect(value), types: bundled("util").types };
}

function globals(...names: string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, Reflect.get(globalThis, name)]));
}

function timerPromises(): Fields {
  const refuse = (options: unknown) => options && reportGap("The options of timers/promises");
  return {
    setTimeout(delay?: number, value?: unknown, options?: unknown) {
      refuse(options);
      return new Promise((resolve) => setTimeout(resolve, delay, value));
    },
    setImmediate(value?: unknown, options?: unknown) {
      refuse(options);
      return new Promise((resolve) => setImmediate(resolve, value));
    },
  };
}

export const NODE_MODULES: Record<string, (loader: Loader) => Fields> = {
  assert,
  events,
  path,
  util,
  buffer({ bundled }) {
    const module = bundled("buffer");
    quieten(module.Buffer as Fields);
    quieten((module.Buffer as Callable).prototype as Fields);
    return module;
  },
  querystring({ bundled }) {
    const module = bundled("querystring");
    const parse = module.parse as Callable;
    // Node's result has no prototype.
    module.parse = module.decode = (...args: unknown[]) =>
      Object.setPrototypeOf(callQuietly(parse, module, args), null) as unknown;
    return module;
  },
  stream: ({ bundled }) => bundled("stream").Stream as Fields,
  "stream/promises": ({ module }) => ({ ...(module("stream").promises as Fields) }),
  timers: () =>
    globals(...["Timeout", "Interval", "Immediate"].flatMap((end) => [`set${end}`, `clear${end}`])),
  "timers/promises": timerPromises,
  module: ({ require }) => ({ createRequire: () => require }),
  os: () => ({ EOL: "\n" }),
  perf_hooks: () => globals("performance"),
  url: () => globals("URL", "URLSearchParams"),
};
