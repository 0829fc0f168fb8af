// Runs inside QuickJS after the probe: the helpers of inputs' expressions, and the harness's own.
import { bundled } from "./host/modules";
import { excuseInInstance, holding, instance, inTurn, linked, linkLater, settle } from "./objects";
import { always, assume, once, suppose } from "./suppositions";
import { type Callable, probe, provide } from "./probe";
import { standIn } from "./stand-in";

/** A generator may be meant never to end. */
const MAX_YIELDS = 2000;
const MAX_TIMEOUTS = 100;

/** Evaluates the user's expression, and names the input in any error. */
function given(name: string, evaluate: () => unknown): unknown {
  try {
    return evaluate();
  } catch (cause) {
    throw Object.assign(new Error(`${name}: ${String(cause)}`), { name: "InputError" });
  }
}

/** Lets a definition fail, unless one of the user's inputs is to blame. */
function excuse(error: unknown): void {
  if ((error as Error | undefined)?.name === "InputError") throw error;
}

function orStandIn(name: string, evaluate: () => unknown): unknown {
  try {
    return evaluate();
  } catch (error) {
    excuse(error);
    return standIn(name);
  }
}

/** `throw` as an expression. */
function fail(message: string): never {
  throw new Error(message);
}

/** A generator's loop only runs as its values are taken. */
function finish(result: unknown): void {
  const tag = Object.prototype.toString.call(result);
  if (tag === "[object Generator]") drain(result as Iterator<unknown>);
  if (tag === "[object AsyncGenerator]") void drainLater(result as AsyncIterator<unknown>);
}

function drain(iterator: Iterator<unknown>): void {
  for (let count = 0; count < MAX_YIELDS; count++) if (iterator.next().done) return;
}

async function drainLater(iterator: AsyncIterator<unknown>): Promise<void> {
  for (let count = 0; count < MAX_YIELDS; count++) if ((await iterator.next()).done) return;
}

/** The search must be repeatable. Two low numbers and two high ones make neighbours match. */
function holdChance(): void {
  const opening = [0.01, 0.02, 0.98, 0.99];
  let [calls, seed] = [0, 12345];
  Math.random = () => opening[calls++] ?? (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
}

/** A function that schedules itself, such as a game's frame, is inspected for one call. */
function limitTimers(): void {
  const schedule = setTimeout as Callable;
  let timeouts = 0;
  provide({
    setInterval: standIn("setInterval"),
    requestAnimationFrame: standIn("requestAnimationFrame"),
    setTimeout: (...args: unknown[]) =>
      probe.untraced(() => (++timeouts <= MAX_TIMEOUTS ? schedule(...args) : 0)),
  });
}

provide({
  standIn: Object.assign(standIn, { once, always }),
  instance,
  linked: Object.assign(linked, { later: linkLater }),
  holding,
  inTurn,
  fail,
  dom: (...args: unknown[]) => (bundled("dom").dom as Callable)(...args),
  storage: (keys: unknown) => (bundled("dom").storage as Callable)(keys),
  __inputs: {
    given,
    finish,
    holdChance,
    limitTimers,
    settle,
    assume,
    suppose,
    excuse,
    excuseInInstance,
    orStandIn,
  },
});
