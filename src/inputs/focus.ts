// What a caret or a selection is about.
import { plainValueOf } from "../analysis/flow/origins";
import { methodsFor } from "../analysis/flow/callees";
import { functionsFrom } from "../analysis/flow/reach";
import { mayConcernRules } from "../analysis/loops/screening";
import { targetsOf } from "../analysis/loops/targets";
import { traversalOf } from "../analysis/loops/traversal";
import type { AnalyzedProgram } from "../analysis/program";
import { CannotInspect } from "../inspect/plan";
import type { Call, Code, Func, Loop } from "../ir/code";
import { moduleOf } from "../ir/module";
import { variableOf } from "../ir/scope";
import { encloses, functionOf, loopsAround, partsWhere, somePart } from "../ir/tree";
import { summaryOf } from "../project/summary";
import { applyRules } from "../rules/apply";
import { contains, overlaps, type Span } from "../source/file";
import { linesOf } from "../source/lines";

export interface Focus extends Span {
  /** Where the focus is a call such as `each(list, callback)`: the loop that it runs. */
  readonly walker?: Loop | undefined;
}

/** `mayLackLoop`: a selection is run even so, as where a fix has replaced the loop. */
export function focusAt(program: AnalyzedProgram, selection: Span, mayLackLoop: boolean): Focus {
  const { file, loops } = program.main;
  const lines = linesOf(file);
  const isCaret = file.text.slice(selection.start, selection.end).trim() === "";
  const span = isCaret
    ? lines.contentOf(lines.lineAt(selection.start))
    : trimmed(file.text, selection);
  const caret = Math.min(Math.max(selection.start, span.start), span.end);
  const touched = isCaret ? loopsAtCaret(program, caret, span) : selectedLoops(program, span);
  const call = walkingCallAt(program, span, touched[0]);
  if (call) return call;
  if (touched.length > 0) return spanOf(touched.map((loop) => widened(loop, program)));
  const shared = program.main.repeats.find((repeat) => overlaps(repeat, span));
  if (shared || (mayLackLoop && !isCaret)) return span;
  const related = relatedTo(program, span);
  if (related) return related;
  const [nearest] = loops.toSorted(
    (a, b) => Math.abs(a.start - span.start) - Math.abs(b.start - span.start),
  );
  throw new CannotInspect(
    nearest
      ? `There is no loop here. The nearest starts on line ${lines.lineAt(nearest.start)}.`
      : "This file has no loop. Put the caret in a loop such as for, while or each, or select one.",
  );
}

function trimmed(text: string, { start, end }: Span): Span {
  const selected = text.slice(start, end);
  return { start: end - selected.trimStart().length, end: start + selected.trimEnd().length };
}

function spanOf(codes: readonly Span[]): Focus {
  return {
    start: Math.min(...codes.map(({ start }) => start)),
    end: Math.max(...codes.map(({ end }) => end)),
  };
}

/** The function whose call runs some code. A block is a part of its method. */
function hostOf(code: Code): Func {
  const fn = functionOf(code);
  return fn.isBlock ? hostOf(fn) : fn;
}

/** A search such as `if (others.some(…))` is a detail of the loop around it. */
function isDetail(loop: Loop): boolean {
  const { drive } = loop;
  const isQuestion = drive.by === "elements" && !drive.walker.isForEffect;
  return isQuestion && loopsAround(loop).some((outer) => hostOf(outer) === hostOf(loop));
}

function loopsAtCaret({ main }: AnalyzedProgram, caret: number, line: Span): Loop[] {
  // Inner loops come first in the list.
  const around = main.loops.find((loop) => contains(loop, { start: caret, end: caret }));
  const onLine = main.loops.filter(({ start, nameSpan }) =>
    [start, nameSpan.start].some((at) => line.start <= at && at < line.end),
  );
  const inHead = onLine.find((loop) => loop.nameSpan.start <= caret && caret <= loop.end);
  const [first] = onLine
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .filter((loop) => !isDetail(loop));
  const chosen = inHead ?? first ?? around ?? main.loops.find((loop) => overlaps(loop, line));
  return chosen ? [chosen] : [];
}

function selectedLoops(program: AnalyzedProgram, selection: Span): Loop[] {
  const touched = program.main.loops.filter((loop) => overlaps(loop, selection));
  const isAround = (loop: Loop) => contains(loop, selection) && !contains(selection, loop);
  const around = touched.find(isAround);
  const begun = touched.filter((loop) => !isAround(loop));
  return around &&
    begun.every(
      (loop) => isDetail(loop) && !(loop.start === selection.start && loop.end === selection.end),
    )
    ? [around]
    : outermostInOneHost(begun, program);
}

/** One call can only run the loops of one function, so the likeliest loop decides which. */
function outermostInOneHost(loops: readonly Loop[], program: AnalyzedProgram): Loop[] {
  const [likeliest] = likeliestFirst(loops, program);
  const together = loops.filter((loop) => hostOf(loop) === hostOf(likeliest!));
  return together.filter(
    (loop) => !together.some((outer) => outer !== loop && encloses(outer, loop)),
  );
}

/** Loops that a rule objects to, then those that change what they walk, then those that call something. */
export function likeliestFirst(loops: readonly Loop[], program: AnalyzedProgram): Loop[] {
  const { predictions } = applyRules(program, null);
  const rankOf = (loop: Loop) => {
    const own = predictions.filter(
      (one) => one.loop && encloses(loop, one.loop) && one.rule !== "quadratic",
    );
    if (own.length > 0) return own.some(({ isCertain }) => isCertain) ? 0 : 1;
    return !mayConcernRules(loop, program) ? 4 : targetsOf(loop, program).length > 0 ? 2 : 3;
  };
  const ranks = new Map(loops.map((loop) => [loop, rankOf(loop)]));
  return loops.toSorted((a, b) => ranks.get(a)! - ranks.get(b)! || a.start - b.start);
}

export function outermostLoops({ main }: AnalyzedProgram): Loop[] {
  return main.loops.filter(
    (loop) =>
      !main.loops.some(
        (outer) => outer !== loop && encloses(outer, loop) && hostOf(outer) === hostOf(loop),
      ),
  );
}

/** An inner loop that changes what an outer loop walks is inspected with that loop. */
function widened(loop: Loop, program: AnalyzedProgram): Loop {
  const isUpset = (outer: Loop) =>
    targetsOf(outer, program).some(
      ({ change }) => encloses(loop, change.via ?? change.code) || isDetail(loop),
    );
  return (
    loopsAround(loop).findLast((outer) => hostOf(outer) === hostOf(loop) && isUpset(outer)) ?? loop
  );
}

/** A call on these lines that hands a function to another, which calls it in a loop. */
function walkingCallAt(
  program: AnalyzedProgram,
  span: Span,
  loop: Loop | undefined,
): Focus | undefined {
  if (loop && loop.nameSpan.start >= span.start) return undefined;
  const calls = [...program.main.calls.values()]
    .flat()
    .filter((call) => overlaps(call, span) && (!loop || encloses(loop, call)));
  for (const call of calls.sort((a, b) => b.first - a.first)) {
    if (![...call.args, call.traits.block].some((arg) => arg?.kind === "function")) continue;
    const walker = calleesOf(call, program)
      .filter((fn) => summaryOf(fn).calledArguments.length > 0)
      .flatMap((fn) => moduleOf(fn).loops.filter((one) => functionOf(one) === fn))[0];
    const isIterator = !!call.traits.block && program.library.namesIterator(call.name);
    if (walker || (isIterator && (!loop || call.start >= span.start)))
      return { start: call.start, end: call.end, walker };
  }
  return undefined;
}

function calleesOf(call: Call, program: AnalyzedProgram): readonly Func[] {
  const named = program.functionCalledBy(call);
  return named
    ? [named]
    : call.receiver && !call.traits.callee
      ? methodsFor(plainValueOf(call.receiver, program), call.name, program, call)
      : [];
}

/** For a caret outside any loop: the loops of its function, or those that its code bears on. */
function relatedTo(program: AnalyzedProgram, span: Span): Focus | undefined {
  const { main } = program;
  const functions = partsWhere(
    main.root,
    (code): code is Func => code.kind === "function" && !!code.parent && overlaps(code, span),
  );
  const classes = main.classes.all.flatMap(({ declaration }) =>
    declaration && overlaps(declaration, span) ? declaration : [],
  );
  const fn =
    functions.find(({ start }) => start >= span.start) ??
    functions.findLast(({ isBlock }) => !isBlock);
  const holder = fn ?? classes.at(-1);
  const region = holder ?? span;
  const isHere = (code: Code) => moduleOf(code) === main && overlaps(code, region);
  const callsIn = (code: Code) => partsWhere(code, (part): part is Call => part.kind === "call");
  const reaches = (code: Code, wanted: (one: Func) => boolean) =>
    callsIn(code).some((call) =>
      calleesOf(call, program).some((callee) => functionsFrom(callee, program).some(wanted)),
    );
  const walksWhatIsHere = (loop: Loop) => {
    const walked = traversalOf(loop, { program, caller: null })?.code;
    const changed = main.mutations
      .filter(isHere)
      .flatMap((code) => (code.kind === "call" ? (code.receiver ?? []) : code.target));
    return (
      !!walked &&
      somePart(walked, (part) =>
        part.kind === "name"
          ? variableOf(part).writes.some(isHere) ||
            changed.some(
              (one) =>
                one.kind === "name" && one.variable === part.variable && !part.variable?.selfOf,
            )
          : part.kind === "field" &&
            changed.some((one) =>
              somePart(one, (other) => other.kind === "field" && other.name === part.name),
            ),
      )
    );
  };
  const candidates = [
    () => main.loops.filter((loop) => holder && contains(holder, loop)),
    () => main.loops.filter((loop) => fn && reaches(loop, (one) => one === fn)),
    () => main.loops.filter(walksWhatIsHere),
  ];
  for (const find of candidates) {
    const loops = find();
    if (loops.length > 0) return spanOf(outermostInOneHost(loops, program));
  }
  // A call that leads to a loop is run as it stands.
  const hasLoop = (one: Func) => moduleOf(one).loops.some((loop) => functionOf(loop) === one);
  const call = [...main.calls.values()].flat().find((one) => isHere(one) && reaches(one, hasLoop));
  const walker =
    call &&
    calleesOf(call, program)
      .flatMap((callee) => functionsFrom(callee, program))
      .flatMap((one) => moduleOf(one).loops.filter((loop) => functionOf(loop) === one));
  return (
    call && {
      start: call.start,
      end: call.end,
      walker:
        likeliestFirst(
          walker!.filter((loop) => moduleOf(loop) === main),
          program,
        )[0] ?? walker![0],
    }
  );
}
