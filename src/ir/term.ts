// A term is what the analysis knows of a value. Two terms with one key are one value.
import type { Code, Fresh, Loop, Class, Func } from "./code";
import type { Module } from "./module";
import type { Variable } from "./scope";
import type { Derivation } from "./methods";

interface Keyed {
  readonly key: string;
  /** The key without the places of calls, so that a test written twice is one question. */
  readonly question?: string;
  /** It is known to pass as a test. */
  readonly isTrue?: boolean;
}

export type Term = Keyed &
  (
    | { readonly kind: "constant"; readonly value: number | string | boolean | null }
    | { readonly kind: "unknown"; readonly variable?: Variable }
    | { readonly kind: "argument"; readonly fn: Func; readonly position: number }
    | { readonly kind: "self"; readonly cls: Class }
    /** All that a file exports. */
    | { readonly kind: "module"; readonly module: Module }
    | { readonly kind: "function"; readonly fn: Func }
    /** `site` is the outermost call that led to `code`, or else `code` itself. */
    | {
        readonly kind: "made";
        readonly code: Fresh;
        readonly items: readonly Term[];
        readonly site: Code;
      }
    /** With `guessedAt`, it is the result of a method that is only presumed to be a reader. */
    | {
        readonly kind: "field";
        readonly object: Term;
        readonly name: string;
        readonly version: string;
        readonly guessedAt?: Code;
      }
    | { readonly kind: "slot"; readonly object: Term; readonly index: Term }
    /** The index that a loop has reached. */
    | { readonly kind: "cursor"; readonly loop: Loop }
    /** How far an inner loop's cursor has gone: never negative. */
    | { readonly kind: "progress" }
    /** The index at which `value` was found. */
    | {
        readonly kind: "search";
        readonly within: Term;
        readonly value: Term | null;
        readonly code: Code;
      }
    /** `element` is what a mapping puts in each slot. */
    | {
        readonly kind: "copy";
        readonly of: Term;
        readonly how: Derivation;
        readonly code: Code;
        readonly site: Code;
        readonly element?: Term;
      }
    /** Of an operator, or of a call that was not followed; its receiver is the first operand. */
    | {
        readonly kind: "result";
        readonly name: string;
        readonly operands: readonly Term[];
        readonly code?: Code;
      }
    | { readonly kind: "sum"; readonly parts: readonly Part[]; readonly offset: number }
  );

export type TermOf<Kind> = Term & { readonly kind: Kind };
export type Part = readonly [term: Term, factor: number];

/** A key that grows beyond this is given up, since each step could double it. */
const LONGEST_KEY = 600;
let unknowns = 0;

export function unknown(): Term {
  return { kind: "unknown", key: `?${unknowns++};` };
}

function bounded(term: Term): Term {
  return term.key.length > LONGEST_KEY ? unknown() : term;
}

export function constant(value: TermOf<"constant">["value"]): Term {
  const key = typeof value === "string" ? JSON.stringify(value) : String(value);
  return bounded({ kind: "constant", value, key });
}

export const NOTHING = constant(null);
export const ZERO = constant(0);
export const ONE = constant(1);

export function selfOf(cls: Class): Term {
  return { kind: "self", cls, key: `self${cls.id};` };
}

export function cursorOf(loop: Loop): Term {
  return { kind: "cursor", loop, key: `cursor${loop.first};` };
}

export function progressOf(loop: Loop): Term {
  return { kind: "progress", key: `progress${loop.first};` };
}

/** `version` tells apart the values that a field has before and after it is assigned. */
export function fieldOf(object: Term, name: string, version = ""): Term {
  const question = object.question && `${object.question}.${name}`;
  return bounded({
    kind: "field",
    object,
    name,
    version,
    key: `${object.key}.${name}${version}`,
    question,
  });
}

export function lengthOf(collection: Term): Term {
  return fieldOf(collection, "length");
}

export function slotOf(object: Term, index: Term): Term {
  return bounded({ kind: "slot", object, index, key: `${object.key}[${index.key}]` });
}

/** A slot that is read after its list has shifted holds another element than before. */
export function shiftedSlotOf(object: Term, index: Term, changes: number): Term {
  return bounded({ kind: "slot", object, index, key: `${object.key}#${changes}[${index.key}]` });
}

/** `site` names the call, since two calls may give two objects. An operator has none. */
export function resultOf(name: string, operands: readonly Term[], site = "", code?: Code): Term {
  const key = `${name}${site}(${operands.map((operand) => operand.key).join()})`;
  const question = `${name}(${operands.map(questionOf).join()})`;
  return bounded({ kind: "result", name, operands, key, question, code });
}

export function questionOf(term: Term): string {
  return term.question ?? term.key;
}

export function isSame(a: Term | null | undefined, b: Term | null | undefined): boolean {
  return !!a && a.key === b?.key;
}

/** Whether a value is worked out from another. */
export function mentions(term: Term, part: Term): boolean {
  return term.key.includes(part.key);
}

/** The object from which a chain of fields and slots starts. */
export function rootOf(term: Term): Term {
  return term.kind === "field" || term.kind === "slot" ? rootOf(term.object) : term;
}
