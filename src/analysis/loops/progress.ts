// The two commonest slips in a loop's head: a test that never changes, and a bound one too far.
import type { Code, Loop, Name, Slot } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { isSame, lengthOf } from "../../ir/term";
import { encloses, functionOf, partsWhere, somePart } from "../../ir/tree";
import { valueAt } from "../flow/origins";
import type { AnalyzedProgram } from "../program";
import { counterOf, isSamePlace } from "./counter";

const isName = (code: Code): code is Name => code.kind === "name";

function mayLeave(loop: Loop): boolean {
  const inner = partsWhere(
    loop.body,
    (code): code is Code =>
      code.kind === "loop" || code.kind === "sequence" || code.kind === "function",
  );
  const labels = new Set([
    loop.next,
    ...inner.flatMap((code) => [(code as Loop).exit, (code as Loop).next]),
  ]);
  return somePart(
    loop,
    (code) => code.kind === "pause" || (code.kind === "jump" && (!code.to || !labels.has(code.to))),
  );
}

/** A test that reads only variables which nothing can change while the loop runs. */
export function stalledTestOf(
  loop: Loop,
  { library }: AnalyzedProgram,
): { test: Code; variable: Name } | undefined {
  if (loop.drive.by !== "test") return undefined;
  const { test } = loop.drive;
  const names = partsWhere(test, isName);
  const isSteady = (name: Name) => {
    const { writes } = variableOf(name);
    return (
      writes.length > 0 &&
      writes.every((write) => !encloses(loop, write) && functionOf(write) === functionOf(loop))
    );
  };
  if (names.length === 0 || !names.every(isSteady) || mayLeave(loop)) return undefined;
  // A call may throw on purpose or change a collection, and any field but `length` may be a getter.
  const mayAct = (code: Code) =>
    (code.kind === "call" && (encloses(test, code) || !library.plainMethods.has(code.name))) ||
    (code.kind === "field" && encloses(test, code) && code.name !== "length") ||
    (code.kind === "assign" && code.target.kind !== "name") ||
    (code.kind === "fresh" && !!code.className) ||
    (code.kind === "loop" && code.drive.by === "elements" && !!code.drive.mutator) ||
    (code.kind === "operation" && code.operator === "delete");
  return somePart(loop, mayAct) ? undefined : { test, variable: names[0]! };
}

export interface Overrun {
  /** The part of the head that lets the counter take the collection's length. */
  readonly bound: Code;
  readonly read: Slot;
}

/** `i <= a.length` or `0..a.size`, in a loop that uses `a[i]` without asking whether it is there. */
export function overrunOf(loop: Loop, program: AnalyzedProgram): Overrun | undefined {
  const { drive } = loop;
  const counter = counterOf(program, loop);
  const [step, other] =
    counter?.place.kind === "name"
      ? variableOf(counter.place).writes.filter((write) => encloses(loop, write))
      : [];
  const countsByOne = step && !other && step.value.kind === "constant" && step.value.value === 1;
  let highest: Code | null | undefined;
  if (drive.by === "count")
    highest = drive.isInclusive && Math.abs(drive.stride) === 1 ? drive.limit : null;
  else if (
    drive.by === "test" &&
    counter &&
    countsByOne &&
    drive.test.kind === "operation" &&
    drive.test.operands.includes(counter.place)
  )
    highest = counter.direction > 0 ? (!counter.isStrict ? counter.bound : null) : counter.place;
  if (!highest || (counter?.direction !== -1 && mayLeave(loop))) return undefined;
  const isCursor = (code: Code) =>
    counter
      ? isSamePlace(code, counter.place)
      : isName(code) &&
        variableOf(code).writes.every(
          ({ value, parent }) => value.kind === "given" && parent === loop.body,
        ) &&
        variableOf(code).writes.length > 0;
  const context = { program, caller: null };
  const reads = partsWhere(
    loop.body,
    (code): code is Slot => code.kind === "slot" && isCursor(code.index),
  );
  const isStore = ({ parent }: Slot, read: Slot) =>
    parent?.kind === "assign" && parent.target === read;
  const limit = reads.length > 0 && valueAt(highest, loop, context);
  const own = reads.filter(
    (read) => limit && isSame(limit, lengthOf(valueAt(read.object, loop, context))),
  );
  // A body that tests anything about the index or the element may be ready for the extra round.
  const asks = (code: Code) =>
    (code.kind === "branch" ||
      (code.kind === "call" && program.library.typeTests.has(code.name)) ||
      (code.kind === "operation" && ["==", "!=", "default", "typeof"].includes(code.operator))) &&
    somePart(
      code.kind === "branch" ? code.test : code,
      (part) =>
        isCursor(part) ||
        (isName(part) &&
          variableOf(part).writes.some(({ value }) => own.some((read) => encloses(value, read)))),
    );
  const isStepAhead =
    !!step && encloses(loop.body, step) && own.some((read) => step.last < read.first);
  const [read] = own;
  if (!read || isStepAhead || own.some((one) => isStore(one, one)) || somePart(loop.body, asks))
    return undefined;
  const start =
    counter?.direction === -1 &&
    counter.place.kind === "name" &&
    variableOf(counter.place).writes.findLast((write) => write.last < loop.first);
  return { bound: start ? start.value : drive.by === "test" ? drive.test : highest, read };
}
