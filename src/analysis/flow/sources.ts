// Where a value may have come from: the assignments, arguments and results that lead to it.
import { isDefined } from "../../ir/classes";
import { BLOCK_POSITION, type Call, type Code } from "../../ir/code";
import { addTo } from "../../ir/lists";
import { moduleOf } from "../../ir/module";
import { type Variable, variableOf } from "../../ir/scope";
import { isSame, ONE, type Term } from "../../ir/term";
import { returnsOf, summaryOf } from "../../project/summary";
import { remembered } from "../memo";
import type { AnalyzedProgram } from "../program";
import { argumentsOf, callersOf } from "./callers";
import { plainValueOf } from "./origins";

/** Where a value is kept: a variable, the fields of one name, or the slots of one of those. */
export type Holder = Variable | string;

export const MOST_SOURCES = 24;

export function holderOf(term: Term): Holder | undefined {
  if (term.kind === "unknown") return term.variable;
  if (term.kind === "field") return term.name;
  if (term.kind === "made") return holderAround(term.code);
  if (term.kind === "argument") return parameterOf(term);
  if (term.kind !== "slot") return undefined;
  return term.index.kind === "constant" ? String(term.index.value) : slotsOf(holderOf(term.object));
}

export function holderIn(code: Code | null): Holder | undefined {
  if (code?.kind === "name") return variableOf(code);
  if (code?.kind === "field" || (code?.kind === "call" && code.traits.mayRead)) return code.name;
  if (code?.kind === "assign") return holderIn(code.target);
  if (code?.kind === "sequence") return holderIn(code.items.at(-1) ?? null);
  if (code?.kind !== "slot") return undefined;
  return code.index.kind === "constant" ? String(code.index.value) : slotsOf(holderIn(code.object));
}

function holderAround({ parent }: Code): Holder | undefined {
  return parent?.kind === "assign" ? holderIn(parent.target) : undefined;
}

function slotsOf(holder: Holder | undefined): string | undefined {
  return holder === undefined ? undefined : `${typeof holder === "string" ? holder : holder.id}[]`;
}

function parameterOf({ fn, position }: Term & { kind: "argument" }): Holder | undefined {
  const items = fn.body.kind === "sequence" ? fn.body.items : [];
  const item = items[position];
  return item?.kind === "assign" ? holderIn(item.target) : undefined;
}

interface Store {
  readonly collection: Code;
  readonly value: Code;
}

/** What is put into the slots of each collection, by an assignment or by a method. */
const storesByHolder = remembered((program, _key: null) => {
  const stores = new Map<Holder | undefined, Store[]>();
  for (const code of program.mutations) {
    if (code.kind === "assign" && code.target.kind === "slot")
      addTo(stores, holderIn(code.target), { collection: code.target.object, value: code.value });
    const effect = code.kind === "call" && code.traits.mutator?.effect;
    const isStore =
      effect === "append" || effect === "prepend" || effect === "add-member" || effect === "put";
    if (isStore && code.kind === "call" && code.receiver && code.args.length > 0)
      addTo(stores, slotsOf(holderIn(code.receiver)), {
        collection: code.receiver,
        value: code.args.at(-1)!,
      });
  }
  return stores;
});

/** The expressions that may have put a value where it is. */
function sourcesOf(term: Term, program: AnalyzedProgram): readonly Code[] {
  // In `for (const [key, value] of map)`, part 1 of the entry is one of the map's values.
  const isEntry = term.kind === "slot" && isSame(term.index, ONE) && term.object.kind === "slot";
  if (isEntry && term.object.index.kind === "cursor") return sourcesOf(term.object, program);
  if (term.kind === "argument") {
    const { fn, position } = term;
    return callersOf(program, fn).flatMap((call) => {
      const isBlock = position === BLOCK_POSITION && call.kind === "call";
      return (isBlock ? call.traits.block : argumentsOf(call)[position]) ?? [];
    });
  }
  if (term.kind === "result" && term.code?.kind === "call")
    return resultsOf(term.code, term.operands[0]!, program);
  const holder = term.kind === "made" ? undefined : holderOf(term);
  if (holder === undefined) return [];
  if (typeof holder !== "string") return holder.writes.map(({ value }) => value);
  const assigned = program
    .writesOfField(holder)
    .filter(({ target }) => mayBeSamePlace(term, target, program));
  const stored = (storesByHolder(program, null).get(holder) ?? []).filter(({ collection }) =>
    mayBeSamePlace(term, collection, program),
  );
  const isOwnField = term.kind === "field" && term.object.kind === "self";
  const home = (isOwnField && term.object.cls.scope.module) || program.main;
  const listed = term.kind === "slot" && term.object.kind === "made" ? term.object.code : undefined;
  return [
    ...[...assigned, ...stored].map(({ value }) => value),
    ...(home.properties.get(holder) ?? []),
    ...(listed?.type === "list" &&
    !listed.className &&
    term.kind === "slot" &&
    term.index.kind !== "constant"
      ? listed.items.slice(0, 3)
      : []),
    ...defaultsOf(term, program),
  ];
}

/** What a function that was not followed may give, where the call names it for certain. */
function resultsOf(call: Call, receiver: Term, program: AnalyzedProgram): readonly Code[] {
  const fn =
    program.functionCalledBy(call) ??
    (receiver.kind === "self" ? program.methodOf(receiver.cls, call.name) : undefined);
  return fn && !fn.isGenerator && summaryOf(fn).returns.length > 0 ? returnsOf(fn) : [];
}

/** What the block of `Hash.new { |hash, key| hash[key] = Set.new }` puts in a slot. */
function defaultsOf(term: Term, program: AnalyzedProgram): Code[] {
  if (term.kind !== "slot" || rootDepth(term) > 3) return [];
  return originsOf(term.object, program).flatMap((origin) => {
    const block = origin.kind === "made" ? origin.code.items.at(-1) : undefined;
    return block?.kind === "function" ? [block.body] : [];
  });
}

function rootDepth(term: Term): number {
  return term.kind === "slot" ? 1 + rootDepth(term.object) : 0;
}

/** The origins of one value, as far as they have been asked for. */
interface Tracing {
  readonly origins: Term[];
  readonly sources: Code[];
  /** How many of the origins have given their sources. */
  expanded: number;
  isBusy: boolean;
}

const tracings = remembered((_program, _key: null) => new Map<string, Tracing>());

function tracingOf(term: Term, program: AnalyzedProgram): Tracing {
  const known = tracings(program, null);
  let tracing = known.get(term.key);
  if (!tracing)
    known.set(term.key, (tracing = { origins: [term], sources: [], expanded: 0, isBusy: false }));
  return tracing;
}

/** Finds one more origin, if there is one. */
function advance(tracing: Tracing, program: AnalyzedProgram): boolean {
  // Tracing a value may ask for its own origins, and then gets those found so far.
  if (tracing.isBusy) return false;
  const { origins, sources } = tracing;
  const count = origins.length;
  tracing.isBusy = true;
  while (origins.length === count && count < MOST_SOURCES) {
    const source = sources.shift();
    if (source) {
      const value = plainValueOf(source, program);
      if (!origins.some(({ key }) => key === value.key)) origins.push(value);
    } else if (tracing.expanded < count) {
      const origin = origins[tracing.expanded++]!;
      if (origin.kind !== "copy")
        sources.push(...sourcesOf(origin, program).slice(0, MOST_SOURCES));
    } else break;
  }
  tracing.isBusy = false;
  return origins.length > count;
}

/** The term, then the values that the file may have put in its place, nearest first. */
export function originsOf(term: Term, program: AnalyzedProgram): readonly Term[] {
  const tracing = tracingOf(term, program);
  while (advance(tracing, program));
  return tracing.origins;
}

/** Like `originsOf`, but lazy, for callers that stop at the first useful origin. */
export function* nearestOrigins(term: Term, program: AnalyzedProgram): Iterable<Term> {
  const tracing = tracingOf(term, program);
  for (let at = 0; at < tracing.origins.length || advance(tracing, program); at++)
    yield tracing.origins[at]!;
}

/**
 * Whether a field in the code may be the field in the term, given that their names match. If both
 * classes are known, they must be related. If only the term's is, the code must be in that class's
 * file or in the file being checked.
 */
export function mayBeSamePlace(term: Term, code: Code, program: AnalyzedProgram): boolean {
  while (term.kind === "slot") term = term.object;
  while (code.kind === "slot") code = code.object;
  if (term.kind !== "field" || code.kind !== "field") return true;
  const theirs = code.object.kind === "name" ? variableOf(code.object).selfOf : null;
  if (term.object.kind !== "self" || !isDefined(term.object.cls)) return true;
  const { cls } = term.object;
  if (theirs && isDefined(theirs) && theirs.name && cls.name)
    return program.areRelated(cls, theirs);
  const module = moduleOf(code);
  return module === program.main || module === cls.scope.module;
}
