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

function assert({ bundled }: Loader): Fields {
  const module = bundled("assert");
  for (const each of [module, module.strict as Fields]) quieten(each, (name) => name === "ok");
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

/** The browser's build prints as Node 0.12 did, so the runtime's console does the printing. */
function inspect(value: unknown, options?: unknown, oldDepth?: number | null): string {
  const { depth = oldDepth, ...rest } = Object(options) as { depth?: number | null };
  const isShaped = ([key, setting]: [string, unknown]) => key !== "colors" || setting;
  const [other] = probe.untraced(() => Object.entries(rest).find(isShaped)) ?? [];
  if (other) reportGap(`The option ${other} of util.inspect`);
  return probe.inspect(value, depth === null ? Infinity : depth);
}
inspect.custom = Symbol.for("nodejs.util.inspect.custom");

function util({ bundled, module }: Loader): Fields {
  const library = bundled("util");
  const promisify = library.promisify as Callable;
  const custom = (action: unknown) => {
    if (action === setTimeout) return module("timers/promises").setTimeout;
    if (action === setImmediate) return module("timers/promises").setImmediate;
    return typeof action === "function" && (Reflect.get(action, PROMISIFIED) as unknown);
  };
  return Object.assign(library, {
    inspect,
    format: (...args: unknown[]) => probe.format(args),
    promisify: Object.assign((action: unknown) => custom(action) || promisify(action), {
      custom: PROMISIFIED,
    }),
    isDeepStrictEqual: (a: unknown, b: unknown) =>
      probe.untraced(() => (bundled("comparisons").isDeepStrictEqual as Callable)(a, b)),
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
  timers: () =>
    globals(...["Timeout", "Interval", "Immediate"].flatMap((end) => [`set${end}`, `clear${end}`])),
  "timers/promises": timerPromises,
  module: ({ require }) => ({ createRequire: () => require }),
  os: () => ({ EOL: "\n" }),
  perf_hooks: () => globals("performance"),
  url: () => globals("URL", "URLSearchParams"),
};
