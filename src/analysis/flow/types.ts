// What kind of object a value is. One `delete` is harmless on a Set and shifts an Array, and the
// text seldom says which outright, so every hint in the file is taken, the surest first.
import { BLOCK_POSITION, type Code, type CollectionType } from "../../ir/code";
import { addTo, type Program, remembered } from "../../project/program";
import { type Variable, variableOf } from "../../ir/scope";
import { plainValueOf } from "./origins";
import { argumentsOf, callersOf } from "./callees";
import { isSame, ONE, type Term } from "../../ir/term";

/** Where a value is kept: a variable, the fields of one name, or the slots of one of those. */
type Holder = Variable | string;

const MOST_SOURCES = 24;

function holderOf(term: Term): Holder | undefined {
  if (term.kind === "unknown") return term.variable;
  if (term.kind === "field") return term.name;
  if (term.kind === "made") return holderAround(term.code);
  if (term.kind === "argument") return parameterOf(term);
  if (term.kind !== "slot") return undefined;
  return term.index.kind === "constant" ? String(term.index.value) : slotsOf(holderOf(term.object));
}

function holderIn(code: Code | null): Holder | undefined {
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

const slotWrites = remembered((program, _key: null) => {
  const values = new Map<Holder | undefined, Code[]>();
  for (const code of program.mutations) {
    if (code.kind === "assign" && code.target.kind === "slot")
      addTo(values, holderIn(code.target), code.value);
  }
  return values;
});

/** The expressions in the file that may have put a value where it is. */
function sourcesOf(term: Term, program: Program): readonly Code[] {
  // The second part of a walked pair is one of a table's values.
  const isEntry = term.kind === "slot" && isSame(term.index, ONE) && term.object.kind === "slot";
  if (isEntry && term.object.index.kind === "cursor") return sourcesOf(term.object, program);
  if (term.kind === "argument") {
    const { fn, position } = term;
    return callersOf(program, fn).flatMap((call) => {
      const isBlock = position === BLOCK_POSITION && call.kind === "call";
      return (isBlock ? call.traits.block : argumentsOf(call)[position]) ?? [];
    });
  }
  const holder = term.kind === "made" ? undefined : holderOf(term);
  if (holder === undefined) return [];
  if (typeof holder !== "string") return holder.writes.map(({ value }) => value);
  const assigned = (program.fieldWrites.get(holder) ?? []).map(({ value }) => value);
  const stored = slotWrites(program, null).get(holder) ?? [];
  return [
    ...assigned,
    ...(program.properties.get(holder) ?? []),
    ...stored,
    ...defaultsOf(term, program),
  ];
}

/** What the block of `Hash.new { |hash, key| hash[key] = Set.new }` puts in a slot. */
function defaultsOf(term: Term, program: Program): Code[] {
  if (term.kind !== "slot" || rootDepth(term) > 3) return [];
  return originsOf(term.object, program).flatMap((origin) => {
    const block = origin.kind === "made" ? origin.code.items.at(-1) : undefined;
    return block?.kind === "function" ? [block.body] : [];
  });
}

function rootDepth(term: Term): number {
  return term.kind === "slot" ? 1 + rootDepth(term.object) : 0;
}

const originsByKey = remembered((_facts, _key: null) => new Map<string, Term[]>());

/** The term, then the values that the file may have put in its place, nearest first. */
export function originsOf(term: Term, program: Program): readonly Term[] {
  const known = originsByKey(program, null);
  let origins = known.get(term.key);
  if (origins) return origins;
  // Set first, since tracing a value may ask for its own origins.
  known.set(term.key, (origins = [term]));
  for (const origin of origins) {
    const sources = origin.kind === "copy" ? [] : sourcesOf(origin, program);
    for (const source of sources.slice(0, MOST_SOURCES)) {
      const value = plainValueOf(source, program);
      if (origins.length < MOST_SOURCES && !origins.some(({ key }) => key === value.key))
        origins.push(value);
    }
  }
  return origins;
}

export function classNameOf(term: Term, program: Program): string | undefined {
  for (const origin of originsOf(term, program)) {
    const holder = holderOf(origin);
    const name =
      origin.kind === "made" ? origin.code.className : holder && program.declared.get(holder);
    if (name) return name;
  }
  return undefined;
}

export function collectionTypeOf(term: Term, program: Program): CollectionType | undefined {
  const origins = [...originsOf(term, program)];
  for (const origin of origins) {
    if (
      origin.kind !== "copy" ||
      !keepsType(origin.code, program) ||
      origins.length >= MOST_SOURCES
    )
      continue;
    origins.push(...originsOf(origin.of, program));
  }
  for (const evidence of [typeByMaking, typeByUse]) {
    for (const origin of origins) {
      const type = evidence(origin, program);
      if (type) return type;
    }
  }
  return undefined;
}

function keepsType(copying: Code, { library }: Program): boolean {
  const name =
    copying.kind === "loop" ? copying.label : copying.kind === "call" ? copying.name : "";
  return library.typeKeepers.has(name);
}

function typeByMaking(term: Term, program: Program): CollectionType | undefined {
  const { library } = program;
  if (term.kind === "made") return term.code.type ?? typeOfClass(term.code.className, program);
  if (term.kind === "self") return typeOfClass(term.cls.name, program);
  if (term.kind === "constant") return typeof term.value === "string" ? "text" : undefined;
  if (term.kind === "copy") return keepsType(term.code, program) ? undefined : "list";
  const holder = holderOf(term);
  const named = term.kind === "field" || term.kind === "result" ? term.name : "";
  return (
    typeOfClass(holder && program.declared.get(holder), program) ?? library.typeByResult.get(named)
  );
}

function typeOfClass(
  name: string | null | undefined,
  { classes, library }: Program,
): CollectionType | undefined {
  const cls = classes.named(name);
  const names = cls ? classes.lineage(cls).map(({ superName }) => superName) : [];
  const builtIn = [name, ...names].find((one) => one && library.typeByClass.has(one));
  return builtIn ? library.typeByClass.get(builtIn) : undefined;
}

const typesByUse = remembered((program, _key: null) => {
  const types = new Map<Holder | undefined, CollectionType>();
  for (const [method, type] of program.library.typeByUse) {
    for (const { receiver } of program.calls.get(method) ?? []) types.set(holderIn(receiver), type);
  }
  types.delete(undefined);
  return types;
});

function typeByUse(term: Term, program: Program): CollectionType | undefined {
  return typesByUse(program, null).get(holderOf(term));
}
