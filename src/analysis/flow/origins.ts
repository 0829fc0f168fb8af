// What a variable or a field holds at some point, worked out on demand from the assignment that
// reaches it. Only the few values that a loop uses are ever asked for, so nothing else costs time.
import { firstIndexWhere } from "../../search-sorted";
import type { Assign, Code, Func, Import } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { remembered } from "../memo";
import type { Variable } from "../../ir/scope";
import {
  areAlternatives,
  encloses,
  loopsAround,
  precedes,
  regionOf,
  functionOf,
} from "../../ir/tree";
import { type Module, moduleOf } from "../../ir/module";
import { isModule } from "../../project/program";
import { Path } from "./path";
import { type Frame, SymbolicRun } from "./run";
import { fieldOf, isSame, selfOf, slotOf, type Term, unknown } from "../../ir/term";

/** The longest chain of assignments that is followed. */
const DEEPEST = 30;
let depth = 0;

/** The file, and the call that a function's arguments are taken from, if any. */
export interface CallContext {
  readonly program: AnalyzedProgram;
  readonly caller: Frame | null;
}

const valuesByCaller = remembered((_program, _caller: Frame | null) => new Map<Code, Term>());

/** The value of an expression where it stands. */
export function valueOf(code: Code, { program, caller }: CallContext): Term {
  const values = valuesByCaller(program, caller);
  const known = values.get(code);
  if (known || depth >= DEEPEST) return known ?? unknown();
  // A placeholder, so that an expression which depends on itself does not recurse for ever.
  values.set(code, unknown());
  const value = valueAt(code, code, { program, caller });
  values.set(code, value);
  return value;
}

/** The value that an expression would have just before `point`. */
export function valueAt(code: Code, point: Code, { program, caller }: CallContext): Term {
  depth++;
  try {
    const paths = new SymbolicRun(program, point, null, caller).evaluate(code, new Path());
    // In `lists[key] || []` and `given ?? []`, the collection worth following is the first.
    const values = paths
      .filter((path) => paths.length === 1 || path.truthOf(path.value) !== false)
      .map(({ value }) => value);
    const [first, ...others] = values.length > 1 ? values.filter(isWorthFollowing) : values;
    return first && others.every((other) => isSame(other, first)) ? first : unknown();
  } finally {
    depth--;
  }
}

function isWorthFollowing(term: Term): boolean {
  if (term.kind === "constant") return term.value !== null;
  return term.kind !== "made" || term.items.length > 0;
}

export function plainValueOf(code: Code, program: AnalyzedProgram): Term {
  return valueOf(code, { program, caller: null });
}

/** An import that cannot be resolved is unknown, but all uses of it share one key. */
export function importedValue(link: Import, program: AnalyzedProgram): Term {
  const source = program.sourceOf(link);
  return source
    ? exportedValue(source, link.name, program)
    : { kind: "unknown", key: `import${link.first};` };
}

export function exportedValue(module: Module, name: string, program: AnalyzedProgram): Term {
  const found = program.exported(module, name);
  if (!found) return { kind: "unknown", key: `export${module.root.first}.${name};` };
  return isModule(found)
    ? { kind: "module", module: found, key: `module${found.root.first};` }
    : plainValueOf(found, program);
}

export function variableBefore(own: Variable, run: SymbolicRun): Term {
  const variable = run.program.sharedVariable(own);
  const { writes, selfOf: cls, id } = variable;
  const { point, caller } = run;
  if (cls && writes.length === 0) {
    return caller?.fn.self === variable && caller.receiver ? caller.receiver : selfOf(cls);
  }
  const [only] = writes;
  const last = writes.length === 1 ? only : writes.findLast((write) => isEarlier(write, point));
  const isCertain = last && (writes.length === 1 || alwaysReaches(last, writes, point));
  const value = isCertain && last.operator === null ? valueOf(last.value, run) : undefined;
  const isOutdated = value?.kind === "slot" && isReplacedBetween(value, last!, run);
  if (value && value.kind !== "unknown" && !isOutdated) return value;
  if (value?.kind === "unknown" && value.variable) return value;
  return { kind: "unknown", variable, key: `variable${id}@${last?.first};` };
}

/** After `old = lists[key]; lists[key] = []`, the variable and the slot hold different lists. */
function isReplacedBetween(slot: Term, read: Code, run: SymbolicRun): boolean {
  const { mutations } = moduleOf(read);
  const from = firstIndexWhere(mutations.length, (at) => mutations[at]!.last > read.last);
  const to = firstIndexWhere(mutations.length, (at) => mutations[at]!.last >= run.point.first);
  return mutations.slice(from, to).some((code) => {
    if (functionOf(code) !== functionOf(read) || areAlternatives(code, run.point)) return false;
    if (code.kind === "assign")
      return (
        code.target.kind === "slot" &&
        code.operator !== "||" &&
        isSame(valueOf(code.target, run), slot)
      );
    const [key] = code.args;
    const rebinds = key && code.receiver && code.traits.mutator?.effect === "put";
    return rebinds && isSame(slotOf(valueOf(code.receiver!, run), valueOf(key, run)), slot);
  });
}

function isEarlier(write: Code, point: Code): boolean {
  return precedes(write, point) && encloses(functionOf(write), point);
}

/** Whether a write is on every way to the point, and no other can come between them. */
function alwaysReaches(write: Assign, writes: readonly Code[], point: Code): boolean {
  if (!encloses(regionOf(write), point)) return false;
  const fn = functionOf(write);
  const loops = loopsAround(point).filter((loop) => !encloses(loop, write));
  const runsLater = functionOf(point) !== fn;
  return writes.every(
    (other) =>
      functionOf(other) === fn &&
      !(runsLater && precedes(write, other)) &&
      !loops.some((loop) => encloses(loop, other)),
  );
}

export function fieldBefore(object: Term, name: string, run: SymbolicRun): Term {
  const { program, point } = run;
  if (object.kind === "module") return exportedValue(object.module, name, program);
  const all = program.writesOfField(name);
  if (all.length === 0) {
    const at =
      object.kind === "made" && object.code.type === "record" && object.code.keys?.indexOf(name);
    return (
      (typeof at === "number" && object.kind === "made" && object.items[at]) ||
      fieldOf(object, name)
    );
  }
  const fn = functionOf(point);
  const own = all.filter(
    (write) =>
      isInOrAround(fn, functionOf(write)) &&
      write.operator !== "||" &&
      write.target.kind === "field" &&
      isSame(valueOf(write.target.object, run), object),
  );
  const last = own.findLast((write) => precedes(write, point));
  const call = lastRebindingCall(name, fn, point, program);
  if (call && !(last && precedes(call, last))) return fieldOf(object, name, `@${call.first};`);
  if (!last) return fieldOf(object, name);
  const value =
    last.operator === null && alwaysReaches(last, own, point) && valueOf(last.value, run);
  // Any call may have changed a number or a flag since, so only objects are followed.
  const isObject = value && !["constant", "sum", "unknown"].includes(value.kind);
  return isObject ? value : fieldOf(object, name, `@${last.first};`);
}

/** A block or a callback sees what the function around it has assigned ahead of it. */
function isInOrAround(fn: Func, other: Func): boolean {
  const isCallback = fn.isBlock || fn.parent?.kind === "call";
  return other === fn || (!!isCallback && isInOrAround(functionOf(fn), other));
}

/** The calls of this file's methods that assign a field of this name. */
const rebindingCalls = remembered((program, field: string) => {
  const writes = program.writesOfField(field).filter(({ operator }) => operator !== "||");
  const methods = new Set(writes.map(functionOf).filter(({ isConstructor }) => !isConstructor));
  return [...methods].flatMap(({ name }) => (name ? program.callsNamed(name) : []));
});

function lastRebindingCall(field: string, fn: Func, point: Code, program: AnalyzedProgram) {
  const earlier = rebindingCalls(program, field).filter(
    (call) => precedes(call, point) && encloses(fn, call) && functionOf(call) === fn,
  );
  return earlier.sort((a, b) => a.first - b.first).at(-1);
}
