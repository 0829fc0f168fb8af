// A model of Node's `process`: a program that was started with no arguments and no environment.
import { reportGap, reportModel } from "../gaps";
import { type Callable, type Fields, probe } from "../probe";
import { withGaps } from "./missing";

const NANOSECONDS_PER_SECOND = 1e9;

function nextTick(callback: unknown, ...args: unknown[]): void {
  if (typeof callback !== "function")
    throw new TypeError('The "callback" argument must be of type function');
  probe.nextTick(() => Reflect.apply(callback, undefined, args));
}

function write(chunk: unknown, ...rest: unknown[]): boolean {
  if (typeof chunk !== "string" && Object(chunk) !== chunk)
    throw new TypeError('The "chunk" argument must be of type string or an instance of Buffer');
  probe.print(String(chunk));
  const callback = rest[rest.length - 1];
  if (typeof callback === "function") nextTick(callback);
  return true;
}

const nanoseconds = () => Math.round(performance.now() * 1e6);

function hrtime([seconds, rest]: [number, number] = [0, 0]): [number, number] {
  const passed = nanoseconds() - seconds * NANOSECONDS_PER_SECOND - rest;
  return [Math.floor(passed / NANOSECONDS_PER_SECOND), passed % NANOSECONDS_PER_SECOND];
}

function stream(name: string): object {
  return withGaps(`process.${name}`, { write, isTTY: undefined, columns: undefined });
}

/** The members that do the same on every machine. */
const BEHAVIOUR: Fields = {
  nextTick,
  hrtime: Object.assign(hrtime, { bigint: () => BigInt(nanoseconds()) }),
  uptime: () => performance.now() / 1000,
};

/** What a library sees. It asks only to find out where it runs, so nothing here is a gap. */
export const processForLibraries: Fields = {
  ...BEHAVIOUR,
  env: {},
  argv: [],
  platform: "linux",
  version: "",
  versions: {},
  emitWarning() {},
  cwd() {
    reportModel("process.cwd()", 'the working folder is "/"');
    return "/";
  },
};

export function createProcess(): object {
  const [env, argv] = [{}, ["node", "program"]];
  const exitListeners: Callable[] = [];
  function exit(code: unknown = 0): never {
    const next = () => probe.untraced(() => exitListeners.shift());
    for (let listener = next(); listener; listener = next()) listener(code);
    return probe.exit();
  }
  // No signal comes during a run, so those listeners are never called.
  function on(this: unknown, event: string, listener: Callable): unknown {
    if (event === "exit") {
      probe.untraced(() => exitListeners.push(listener));
      probe.whenIdle(exit);
    } else if (!event.startsWith("SIG")) reportGap(`process.on("${event}")`);
    return this;
  }
  return withGaps("process", {
    on,
    once: on,
    ...BEHAVIOUR,
    stdout: stream("stdout"),
    stderr: stream("stderr"),
    get env() {
      reportModel("process.env", "no variable is set when the run starts");
      return env;
    },
    get argv() {
      reportModel("process.argv", "the program is given no arguments");
      return argv;
    },
    exitCode: undefined,
    exit,
    cwd: processForLibraries.cwd as Callable,
  });
}

/** Where `process` is an input, for the sake of `argv` or `env`, its ticks and output still work. */
export function completeProcess(input: Fields): Fields {
  const overlay = (base: Fields, members: Fields): Fields =>
    new Proxy(base, {
      get: (_, key) => (Object.hasOwn(members, key) ? members[key] : base[key]),
    });
  const streamOf = (name: string) => overlay(Object(input[name]) as Fields, { write });
  return overlay(input, { ...BEHAVIOUR, stdout: streamOf("stdout"), stderr: streamOf("stderr") });
}
