// What kind of object a value is. One `delete` is harmless on a Set and shifts an Array, and the
// text seldom says which outright, so every hint in the program is taken, the surest first.
import type { Class, Code, CollectionType } from "../../ir/code";
import { addTo } from "../../ir/lists";
import { moduleOf } from "../../ir/module";
import type { Term } from "../../ir/term";
import { type Type, withoutNull } from "../../ir/type";
import { remembered } from "../memo";
import type { AnalyzedProgram } from "../program";
import {
  type Holder,
  holderIn,
  holderOf,
  mayBeSamePlace,
  MOST_SOURCES,
  nearestOrigins,
  originsOf,
} from "./sources";

/** What annotations say of a value, through the fields and slots that lead to it. */
export function declaredTypeOf(term: Term, program: AnalyzedProgram): Type | undefined {
  const holder = holderOf(term);
  let type = typeof holder === "object" ? holder.type : undefined;
  if (term.kind === "field") {
    const outer = term.object.kind === "self" ? undefined : declaredTypeOf(term.object, program);
    const cls = outer ? undefined : madeClassOf(term.object, program);
    type = outer ? program.memberType(outer, term.name) : cls && program.fieldType(cls, term.name);
  } else if (term.kind === "slot") {
    const outer = declaredTypeOf(term.object, program);
    // A walked map gives entries, whose second part is the value.
    const isEntry =
      term.index.kind === "cursor" && outer?.kind === "named" && outer.args.length === 2;
    if (outer?.kind === "named")
      type = isEntry ? { kind: "tuple", items: outer.args } : outer.args.at(-1);
    if (outer?.kind === "tuple" && term.index.kind === "constant")
      type = outer.items[Number(term.index.value)];
  } else if (term.kind === "result" && term.code?.kind === "call") {
    const cls = madeClassOf(term.operands[0]!, program);
    type = (program.functionCalledBy(term.code) ?? (cls && program.methodOf(cls, term.name)))
      ?.returns;
  } else if (
    term.kind === "copy" &&
    term.how !== "mapped" &&
    term.how !== "other" &&
    term.how !== "indices"
  ) {
    type = declaredTypeOf(term.of, program);
  }
  return type ? withoutNull(program.expand(withoutNull(type))) : undefined;
}

function madeClassOf(term: Term, program: AnalyzedProgram): Class | undefined {
  if (term.kind === "self") return term.cls;
  return term.kind === "made"
    ? program.classNamed(term.code.className, moduleOf(term.code).scope)
    : undefined;
}

/** The name of the class that a value is made as or declared as, and that class if it is at hand. */
function namedClassOf(
  term: Term,
  program: AnalyzedProgram,
): { name: string; cls?: Class } | undefined {
  for (const origin of nearestOrigins(term, program)) {
    const cls = madeClassOf(origin, program);
    if (cls) return { name: cls.name ?? "", cls };
    if (origin.kind === "made" && origin.code.className) return { name: origin.code.className };
    const type = origin.kind === "made" ? undefined : declaredTypeOf(origin, program);
    const named = type?.kind === "named" && program.classNamed(type.name, type.scope);
    if (named) return { name: named.name ?? "", cls: named };
  }
  return undefined;
}

export function classOf(term: Term, program: AnalyzedProgram): Class | undefined {
  return term.kind === "self" ? term.cls : namedClassOf(term, program)?.cls;
}

/**
 * Whether the value's class comes from a package or the language, so that none of the program's
 * methods applies.
 */
export function isOfForeignClass(term: Term, program: AnalyzedProgram): boolean {
  const named = term.kind === "made" ? undefined : namedClassOf(term, program);
  return !!named && !named.cls && !program.library.typeByClass.has(named.name);
}

export function collectionTypeOf(term: Term, program: AnalyzedProgram): CollectionType | undefined {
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

function keepsType(copying: Code, { library }: AnalyzedProgram): boolean {
  const name =
    copying.kind === "loop" ? copying.label : copying.kind === "call" ? copying.name : "";
  return library.typeKeepers.has(name);
}

function typeByMaking(term: Term, program: AnalyzedProgram): CollectionType | undefined {
  const { library } = program;
  if (term.kind === "made" || term.kind === "self") {
    const cls = madeClassOf(term, program);
    return (term.kind === "made" && term.code.type) || (cls && typeOfClass(cls, program));
  }
  if (term.kind === "constant") return typeof term.value === "string" ? "text" : undefined;
  if (term.kind === "copy") return keepsType(term.code, program) ? undefined : "list";
  const declared = declaredTypeOf(term, program);
  const cls = declared?.kind === "named" && program.classNamed(declared.name, declared.scope);
  const byClass = cls
    ? typeOfClass(cls, program)
    : declared?.kind === "named" && library.typeByClass.get(declared.name);
  return (
    byClass ||
    (term.kind === "field" || term.kind === "result"
      ? library.typeByResult.get(term.name)
      : undefined)
  );
}

/** Of a built-in class, or of one that inherits from it. */
export function typeOfClass(cls: Class, program: AnalyzedProgram): CollectionType | undefined {
  const { typeByClass } = program.library;
  const names = [cls.name, ...program.lineage(cls).map(({ superName }) => superName)];
  const builtIn = names.find((name) => name && name !== "Object" && typeByClass.has(name));
  return builtIn ? typeByClass.get(builtIn) : undefined;
}

const usesByHolder = remembered((program, _key: null) => {
  const uses = new Map<Holder | undefined, [Code, CollectionType][]>();
  for (const [method, type] of program.library.typeByUse) {
    for (const { receiver } of program.callsNamed(method))
      if (receiver) addTo(uses, holderIn(receiver), [receiver, type]);
  }
  uses.delete(undefined);
  return uses;
});

function typeByUse(term: Term, program: AnalyzedProgram): CollectionType | undefined {
  const uses = usesByHolder(program, null).get(holderOf(term));
  return uses?.findLast(([receiver]) => mayBeSamePlace(term, receiver, program))?.[1];
}
