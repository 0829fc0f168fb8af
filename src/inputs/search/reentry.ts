// Lets unknown code call back into the collection's owner, through the owner's own functions.
import { handoversOf } from "../../analysis/loops/handovers";
import { callersOf } from "../../analysis/flow/callers";
import { analysesOf, type LoopAnalysis } from "../../analysis/loops/analyze";
import { type Reentry, reentriesOf, removalsElsewhere } from "../../analysis/loops/reentry";
import { effectOf, waysInto } from "../../analysis/loops/ways-in";
import type { AnalyzedProgram } from "../../analysis/program";
import { BLOCK_POSITION, type Code, type Func } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { encloses, functionOf, partsWhere, somePart } from "../../ir/tree";
import { returnsOf } from "../../project/summary";
import { type Action, local, LOCALS, type Path } from "../datum";
import type { Describer } from "../describe/describer";
import { pathTo } from "../describe/paths";
import { allOf, formula, objectOf, truthOf, valueIn } from "../expr";
import { infer, type Inferred } from "../infer";
import { invoke } from "../infer/calls";
import type { Reading } from "../infer/reading";
import { declare } from "../infer/types";
import { selfValue } from "../infer/variables";
import type { Expr, Value } from "../value";
import { withinLoop } from "./goals";
import type { Variant } from "./variants";

const MOST_WAYS = 4;

/** A call that the search makes of one of the program's functions. */
interface Invocation {
  readonly fn: Func;
  readonly receiver: Value | undefined;
  readonly args: readonly Value[];
  readonly block: Value | undefined;
  /** What its arguments have to pass for it to get to its change. */
  readonly tests: readonly Expr[];
  readonly changed: Value | undefined;
}

export function* reentryVariants(base: Inferred): Generator<Variant> {
  const { walk, reading } = base;
  if (!walk) return;
  const { program } = reading.entry;
  const [analysis] = analysesOf(program, walk.loop);
  const additions = analysis!.traversal
    ? waysInto(analysis!.traversal.collection, walk.loop, program).filter(
        ({ does }) => does === "add",
      )
    : [];
  for (const reentry of candidatesFor(analysis!).slice(0, MOST_WAYS)) {
    const inner = reentry.removal ?? reentry.change;
    // A function that subscribing makes can only be had by subscribing.
    const adder = additions.find(({ change }) => {
      const home = publicFunctionAround(change, program, walk.loop);
      return home && encloses(home, inner) && home !== methodAround(inner);
    });
    const variants = adder
      ? throughSubscription(base, reentry, adder.change)
      : throughMethods(base, reentry);
    for (const variant of variants) yield { ...variant, reenters: reentry.change };
  }
}

/** What the rules point out, and then any other function that removes what its caller names. */
function candidatesFor(analysis: LoopAnalysis): Reentry[] {
  const { traversal, loop, program } = analysis;
  const named = reentriesOf(analysis);
  const [handover] =
    traversal && traversal.direction > 0 && named.length === 0 ? handoversOf(analysis) : [];
  if (!handover) return named;
  const isChosen = (change: Code) =>
    /^(splice|remove-(at|value|matching))$/.test(effectOf(change) ?? "") &&
    somePart(methodAround(change), (part) => part.kind === "argument" && part.position >= 0);
  return removalsElsewhere(traversal!.collection, loop, program)
    .filter(isChosen)
    .map((change) => ({ change, does: "remove", handover, harm: "skipped", isDefended: false }));
}

/** A block runs as a part of its method. */
function methodAround(code: Code): Func {
  const fn = functionOf(code);
  return fn.isBlock && !fn.name && fn.parent ? methodAround(fn) : fn;
}

/** The nearest function that other code can call by name, and that leads to this code. */
function publicFunctionAround(
  code: Code,
  program: AnalyzedProgram,
  loop: Code,
  depth = 3,
): Func | undefined {
  const fn = methodAround(code);
  if (!fn.parent || depth < 0) return undefined;
  const outer = functionOf(fn);
  // The functions inside a factory that also holds the loop live as long as the collection does.
  const isLocal =
    !fn.self?.selfOf?.methods.has(fn.name ?? "") || fn.parent.kind === "fresh"
      ? !!outer.parent && !encloses(outer, loop)
      : false;
  if (!fn.name || isLocal) return publicFunctionAround(fn, program, loop, depth);
  const changed =
    code.kind === "call" &&
    code.receiver?.kind === "name" &&
    variableOf(code.receiver).writes[0]?.value;
  if (!fn.isPrivate && !(changed && changed.kind === "argument")) return fn;
  const callers = callersOf(program, fn).flatMap(
    (call) => publicFunctionAround(call, program, loop, depth - 1) ?? [],
  );
  return callers.find((caller) => !encloses(caller, loop) && caller !== fn);
}

/** Reads a call of a function with arguments of its own, which the solver then fills in. */
function callOf(
  fn: Func,
  change: Code,
  reading: Reading,
  holders: readonly Value[],
): Invocation | undefined {
  const { program } = reading.entry;
  const isMethod = !!fn.name && program.methodsNamed(fn.name).includes(fn);
  const receiver = isMethod
    ? holders.find(({ cls }) => cls && program.methodOf(cls, fn.name!) === fn)
    : undefined;
  if (isMethod && !receiver) return undefined;
  const parameters = partsWhere(
    fn,
    (code): code is Code & { kind: "argument" } =>
      code.kind === "argument" && functionOf(code) === fn,
  );
  const argumentAt = (position: number) => {
    const value = reading.rootValue(`argument ${fn.first} ${position}`, "argument", {
      from: "argument",
    });
    const assign = parameters.find((one) => one.position === position)?.parent;
    if (assign?.kind === "assign" && assign.target.kind === "name")
      declare(value, variableOf(assign.target).type, reading);
    return value;
  };
  const args = Array.from(
    { length: Math.max(0, ...parameters.map(({ position }) => position + 1)) },
    (_, at) => argumentAt(at),
  );
  const block =
    parameters.filter(({ position }) => position === BLOCK_POSITION).length > 1
      ? argumentAt(BLOCK_POSITION)
      : undefined;
  const [before, path] = [reading.changes.length, reading.path];
  reading.path = [];
  const restore = reading.saveVariables();
  invoke(fn, receiver, { args, block }, reading);
  restore();
  reading.path = path;
  const made = reading.changes.splice(before).find(({ code }) => code === change);
  if (!made) return undefined;
  const changed = valueIn(made.collection);
  return { fn, receiver, args, block, tests: made.route.map(truthOf), changed };
}

function actionOf(
  { fn, receiver, args, block }: Invocation,
  describer: Describer,
  slot: number,
): Action {
  const given = {
    args: args.map((arg) => describer.datumOf(arg, slot)),
    block: block && describer.datumOf(block, slot),
  };
  const target = receiver && pathTo(describer, receiver, slot);
  if (target) return { form: "call", callee: target, method: fn.name!, ...given };
  const code = fn.parent?.kind === "assign" ? fn.parent.target : fn;
  const variable = code.kind === "name" ? variableOf(code) : fn.scope.resolve(fn.name!);
  return {
    form: "call",
    callee: { form: "path", root: { from: "variable", variable, code }, steps: [] },
    ...given,
  };
}

/** The call of unknown code that the analysis says may call back. */
function handoverIn({ reading }: Inferred, { handover, harm }: Reentry) {
  const calls = reading.unknownCalls;
  const resumes =
    harm === "endless" &&
    calls.find(
      ({ code }) => code.kind === "call" && reading.entry.program.library.resumers.has(code.name),
    );
  return (
    resumes ||
    (calls.find(({ code }) => code === handover.code) ??
      calls.find(({ code, via }) => encloses(handover.site, code) || via.includes(handover.code)))
  );
}

function whoCalls({ handover }: Reentry, code: Code): string {
  return handover.isCallback || !handover.name || handover.callee
    ? "a callback"
    : `\`${code.kind === "call" ? code.name : handover.name}\``;
}

function* throughMethods(base: Inferred, reentry: Reentry): Generator<Variant> {
  const { entry } = base.reading;
  const { harm, change, removal } = reentry;
  const changes = removal ? [removal, change] : [change];
  const fns = changes.map((one) => publicFunctionAround(one, entry.program, base.walk!.loop));
  if (fns.some((fn) => !fn || encloses(fn, base.walk!.loop))) return;
  // The other code may need more of the elements than the loop does, such as their ids.
  let invocations: (Invocation | undefined)[] = [];
  const inferred = infer(entry, {
    unknownCall: reentry.handover.code,
    duringLoop(reading, walked) {
      invocations = fns.map((fn, at) =>
        callOf(fn!, changes[at]!, reading, [...(walked?.lineage ?? []), selfValue(null, reading)]),
      );
      // The analysis has seen a caller pass that very collection as this parameter.
      const from = invocations[0]?.changed;
      const isPassed =
        walked?.root?.from === "variable" && from?.parent && !from.lineage.includes(walked);
      return isPassed ? [{ from, to: walked, isCertain: true }] : [];
    },
  });
  const handover = handoverIn(inferred, reentry);
  const calls = invocations.filter((one) => !!one);
  const element = inferred.walked?.element;
  if (!handover || calls.length < fns.length) return;
  const tests = calls.flatMap((call) => call.tests);
  // An element that the loop takes out itself is no longer there for the other code to find.
  for (const { collection, removes, route, walks } of inferred.reading.changes) {
    if (removes && collection === inferred.walk?.collection && walks.length > 0)
      tests.unshift(formula("not", allOf(withinLoop(route, inferred))));
  }
  if (harm === "endless" && element)
    tests.push(
      ...calls
        .at(-1)!
        .args.slice(0, 1)
        .map((arg) => (arg.peers.add(element), formula("==", arg, element))),
    );
  const supposes = `${whoCalls(reentry, handover.code)} calls ${calls.map(({ fn }) => `\`${fn.name}\``).join(" and then ")}`;
  // An element may take out itself, or one that has had its turn.
  for (const slot of harm === "skipped" && element && handover.result.lineage.includes(element)
    ? [0, 1]
    : [0]) {
    const action = (describer: Describer): Action => {
      const held = removal && element ? pathTo(describer, element, 0) : undefined;
      describer.holdsElement = !!held;
      const actions = calls.map((call) => actionOf(call, describer, 0));
      describer.holdsElement = false;
      return {
        form: "reenter",
        supposes,
        repeats: harm === "endless",
        element: held,
        calls: actions,
      };
    };
    yield {
      inferred,
      pattern: harm === "endless" ? [true] : [true, true, true],
      route: withinLoop(handover.route, inferred),
      extra: { slot: 0, tests },
      reentry: { result: handover.result, slot, action },
    };
  }
}

function* throughSubscription(
  base: Inferred,
  reentry: Reentry,
  addition: Code,
): Generator<Variant> {
  const { entry } = base.reading;
  const adder = publicFunctionAround(addition, entry.program, base.walk!.loop)!;
  let subscription: Invocation | undefined;
  const inferred = infer(entry, {
    prelude(reading) {
      reading.onStore = (collection, item) => (collection.filledWith ??= item);
      subscription = callOf(adder, addition, reading, [selfValue(null, reading)]);
      reading.onStore = undefined;
    },
  });
  const joining = subscription as Invocation | undefined;
  if (!joining) return;
  const spread = new Set(
    [...joining.args, ...(joining.block ? [joining.block] : [])].filter((arg) =>
      isStored(arg, inferred),
    ),
  );
  const repeats = reentry.harm === "endless";
  const pattern = repeats ? [true] : [true, true, true];
  const setUp = (describer: Describer): Action => ({
    form: "set-up",
    calls: pattern.map((_, slot) => actionOf(joining, describer, slot)),
  });
  const common = { inferred, pattern, spread, setUp, extra: { slot: 0, tests: joining.tests } };
  // What is stored may take itself out, with nothing supposed.
  const own = inferred.reading.changes.find(
    ({ code, walks }) => code === reentry.change && walks.length > 0,
  );
  if (own) yield { ...common, route: withinLoop(own.route, inferred) };
  const handover = handoverIn(inferred, reentry);
  const remover = handleOf(adder, reentry.removal ?? reentry.change);
  if (!handover || !remover) return;
  const calls: Action[] = [{ form: "call", callee: remover, args: [] }];
  if (repeats) calls.push({ form: "call", callee: local(LOCALS.join), args: [] });
  const supposes = `a callback calls what \`${adder.name}\` returned${repeats ? `, and then \`${adder.name}\` again` : ""}`;
  const action = (): Action => ({ form: "reenter", supposes, repeats, calls });
  yield {
    ...common,
    route: withinLoop(handover.route, inferred),
    reentry: { result: handover.result, slot: 0, action },
  };
}

/** An argument that goes into the collection differs from call to call; a key that finds it does not. */
function isStored(arg: Value, { reading }: Inferred): boolean {
  const filled = [...reading.roots.values()]
    .flatMap((root) => root.descendants)
    .flatMap(({ filledWith }) => filledWith ?? []);
  return (
    filled
      .map(objectOf)
      .some(
        (item) =>
          item === arg ||
          item.is === "closure" ||
          (item.is === "made" &&
            [...item.fields.values(), ...item.items].some((part) => valueIn(part) === arg)),
      ) && arg.kind !== "text"
  );
}

/** The way from what subscribing returns to the function that unsubscribes. */
function handleOf(adder: Func, removal: Code): Path | undefined {
  const holds = (code: Code): boolean => {
    const value = code.kind === "name" ? variableOf(code).writes[0]?.value : code;
    const fn =
      value?.kind === "sequence" ? value.items[0] : value?.kind === "assign" ? value.value : value;
    return (
      fn?.kind === "function" &&
      (encloses(fn, removal) ||
        partsWhere(
          fn,
          (part): part is Code =>
            part.kind === "call" &&
            !!part.traits.callee &&
            part.traits.callee.kind === "name" &&
            !!variableOf(part.traits.callee).writes.some((write) => encloses(write, removal)),
        ).length > 0)
    );
  };
  for (const result of returnsOf(adder)) {
    if (holds(result)) return local(LOCALS.handle);
    const name = result.kind === "fresh" ? result.keys?.[result.items.findIndex(holds)] : undefined;
    if (name) return { ...local(LOCALS.handle), steps: [{ by: "field", name, isVariable: false }] };
  }
  return undefined;
}
