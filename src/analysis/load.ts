import type { Call, Code, Func, Loop } from "../ir/code";
import type { Module } from "../ir/module";
import { variableOf } from "../ir/scope";
import { encloses, functionOf, partsWhere, somePart } from "../ir/tree";
import { Linker, type Seeds } from "../project/link";
import { moduleFor } from "../project/modules";
import type { Reader } from "../project/reader";
import { summaryOf } from "../project/summary";
import { overlaps, type ReadSource, type SourceFile, type Span } from "../source/file";
import { linesOf } from "../source/lines";
import { AnalyzedProgram } from "./program";

/** The last program loaded, kept so that a hover after a check repeats no analysis. */
let latest: AnalyzedProgram | undefined;

/**
 * Loads a file and the other files that its loops lead to. `seedsOf` can name other code to start
 * from. Throws `ParseError` only if the file itself does not parse.
 */
export async function loadProgram(
  file: SourceFile,
  reader: Reader,
  read?: ReadSource,
  seedsOf: (main: Module) => Seeds = loopSeeds,
): Promise<AnalyzedProgram> {
  const main = moduleFor(file, reader);
  const seeds = read && seedsOf(main);
  const linked = seeds?.code.length ? await new Linker(main, reader, read!).link(seeds) : undefined;
  const modules = linked?.modules ?? [main];
  const isSame =
    latest?.modules.length === modules.length &&
    latest.modules.every((one, at) => one === modules[at]);
  // Equal files may be linked in another way once a `tsconfig.json` has changed.
  if (!latest || !isSame || modules.length > 1)
    latest = new AnalyzedProgram(main, modules, linked?.links);
  return latest;
}

/**
 * Where linking starts: functions whose loops call something, and calls whose callback changes a
 * collection.
 */
function loopSeeds(main: Module): Seeds {
  const loops = main.loops.filter((loop) => callsIn(loop, main).length > 0);
  const handsOnChange = ({ args, traits }: Call) =>
    [...args, traits.block].some(
      (arg) => arg?.kind === "function" && summaryOf(arg).changes.length > 0,
    );
  const walkers = [...main.calls.values()]
    .flat()
    .filter((call) => !main.library.isBuiltIn(call.name) && handsOnChange(call));
  return {
    code: [...new Set([...loops.map(regionOf), ...walkers, ...main.repeats.map(regionOf)])],
    methods: [...new Set(loops.flatMap((loop) => methodsToFind(loop, main)))],
  };
}

/** For a run of the selected code: the function that it stands in, or else the whole file. */
export function seedsAround(main: Module, selection: Span | null): Seeds {
  const line =
    selection && linesOf(main.file).contentOf(linesOf(main.file).lineAt(selection.start));
  const span = selection &&
    line && {
      start: Math.min(selection.start, line.start),
      end: Math.max(selection.end, line.end),
    };
  const touched = span
    ? partsWhere(
        main.root,
        (code): code is Func => code.kind === "function" && !!code.parent && overlaps(code, span),
      )
    : [];
  const loops = main.loops.filter((loop) => span && overlaps(loop, span));
  const regions = loops.length > 0 ? loops.map((loop) => functionOf(loop)) : touched.slice(-1);
  const outer = regions.map((region) => (region.isBlock ? regionOf(region) : region));
  if (outer.length === 0) return { ...loopSeeds(main), code: [...loopSeeds(main).code, main.root] };
  const inside = main.loops.filter((loop) => outer.some((region) => encloses(region, loop)));
  return {
    code: [...new Set(outer)],
    methods: [
      ...new Set((loops.length > 0 ? loops : inside).flatMap((loop) => methodsToFind(loop, main))),
    ],
  };
}

/** The code that gives a loop its values: its function, unless that is the whole file. */
function regionOf(code: Code): Code {
  const fn = functionOf(code);
  return fn.isBlock ? regionOf(fn) : fn.parent ? fn : code;
}

function callsIn(loop: Loop, { library }: Module): Call[] {
  return partsWhere(
    loop,
    (code): code is Call =>
      code.kind === "call" &&
      (!library.isBuiltIn(code.name) || !!code.traits.callee || isOnField(code)),
  );
}

/** A field may hold an instance of a class that overrides a built-in method. */
function isOnField({ receiver }: Call): boolean {
  return (
    receiver?.kind === "field" &&
    receiver.object.kind === "name" &&
    !!variableOf(receiver.object).selfOf
  );
}

/** The methods that a round calls for their effect, on its element or with it. */
function methodsToFind(loop: Loop, main: Module): string[] {
  const isOfRound = (code: Code) =>
    code.kind === "given" ||
    code.kind === "slot" ||
    (code.kind === "name" && variableOf(code).writes.some((write) => encloses(loop, write)));
  return callsIn(loop, main).flatMap((call) => {
    const isForEffect =
      ["sequence", "loop", "branch", "pause"].includes(call.parent!.kind) &&
      !(call.parent?.kind === "branch" && call.parent.test === call);
    const parts = [call.receiver, ...call.args];
    const isAboutElement = parts.some((part) => part && somePart(part, isOfRound));
    return !call.traits.callee &&
      isForEffect &&
      isAboutElement &&
      !main.library.isBuiltIn(call.name)
      ? call.name
      : [];
  });
}
