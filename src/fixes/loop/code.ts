// Small questions about the IR that the fixes' conditions share.
import type { Derivation } from "../../ir/methods";
import type { Assign, Call, Code, Func } from "../../ir/code";
import type { Effect } from "../../ir/methods";
import { SELF, type Variable, variableOf } from "../../ir/scope";
import { changedObjectOf, encloses, forEachPart, numberIn, visitAll } from "../../ir/tree";
import { contains, type SourceFile, type Span } from "../../source/file";
import { clip } from "../../trace/narration/words";
import type { Step } from "./model";

const MOST_ALIASES = 4;
const LONGEST_SPELLING = 48;

export function findAll(root: Code, passes: (code: Code) => unknown): Code[] {
  const found: Code[] = [];
  visitAll(root, (code) => passes(code) && found.push(code));
  return found;
}

export function callsIn(root: Code): Call[] {
  return findAll(root, () => true).filter((code) => code.kind === "call");
}

/** The nodes that run with a piece of code, leaving out the functions that it only defines. */
export function nodesRunBy(root: Code): Code[] {
  const nodes: Code[] = [];
  const descend = (code: Code): void => {
    if (code.kind === "function") return;
    nodes.push(code);
    forEachPart(code, descend);
  };
  descend(root);
  return nodes;
}

/** The node at a span. A statement's span may be wider than its node, as by a semicolon. */
export function codeAt(root: Code, span: Span): Code | undefined {
  const within = findAll(root, (code) => contains(span, code));
  const isWrapper = ({ kind }: Code) => kind === "sequence" || kind === "function";
  const exact = within.find((code) => !isWrapper(code) && contains(code, span));
  return exact ?? within.find((code) => !isWrapper(code));
}

/** Innermost first, up to but without `limit`. */
export function ancestorsOf(code: Code, limit?: Code): Code[] {
  const ancestors: Code[] = [];
  if (code === limit) return ancestors;
  for (let at = code.parent; at && at !== limit; at = at.parent) ancestors.push(at);
  return ancestors;
}

/** The expression inside any parentheses. */
export function bare(code: Code): Code {
  return code.kind === "sequence" && code.items.length === 1 ? bare(code.items[0]!) : code;
}

export function variableIn(code: Code | null | undefined): Variable | null {
  const name = code && bare(code);
  return name?.kind === "name" ? variableOf(name) : null;
}

export function usesOf(variable: Variable | null, within: Code): Code[] {
  return findAll(within, (code) => code.kind === "name" && variableOf(code) === variable);
}

export function isAssigned(code: Code): boolean {
  return code.parent?.kind === "assign" && code.parent.target === code;
}

/**
 * Whether the variable is first assigned inside this code, so that each run of the code starts it
 * anew.
 */
export function isDeclaredIn(variable: Variable | null, code: Code): boolean {
  const first = variable?.writes[0];
  return first !== undefined && first.operator === null && encloses(code, first);
}

/** The assignments that give a variable a value; `let x;` gives none. */
function givingWrites(variable: Variable | null): Assign[] {
  return (variable?.writes ?? []).filter(
    ({ value }) => value.kind !== "constant" || value.value !== null,
  );
}

export function firstValueOf(code: Code): Code | undefined {
  const [first] = givingWrites(variableIn(code));
  return first?.operator === null ? bare(first.value) : undefined;
}

/** The value of a variable that is given only one; any other expression itself. */
export function valueOf(code: Code): Code {
  const value = givingWrites(variableIn(code)).length === 1 ? firstValueOf(code) : undefined;
  return value && value.kind !== "argument" && value.kind !== "given" ? value : bare(code);
}

/** A method of the class's own may have the name of one that copies, as a reader `entries` does. */
export function derivationOf(code: Code): Derivation | undefined {
  if (code.kind === "loop") return code.drive.by === "elements" ? code.drive.derivation : undefined;
  if (code.kind !== "call") return undefined;
  const isOwn = code.receiver && variableIn(code.receiver)?.selfOf?.methods.has(code.name);
  return isOwn ? undefined : code.traits.derivation;
}

/** A variable or a chain of fields, which can be evaluated again without effect. */
export function isPath(expression: Code): boolean {
  const code = bare(expression);
  switch (code.kind) {
    case "field":
      return isPath(code.object);
    case "slot":
      return isPath(code.object) && (code.index.kind === "constant" || isPath(code.index));
    case "call": {
      const { mayRead, mutator } = code.traits;
      return (
        !!mayRead && !mutator && !derivationOf(code) && !!code.receiver && isPath(code.receiver)
      );
    }
    default:
      return code.kind === "name";
  }
}

/** Equal for two spellings of one collection: a field and its reader, or an alias. */
export function pathOf(expression: Code, aliasesLeft = MOST_ALIASES): string {
  const code = bare(expression);
  const part = (inner: Code) => pathOf(inner, aliasesLeft);
  switch (code.kind) {
    case "name": {
      const value = valueOf(code);
      const isAlias = value !== code && aliasesLeft > 0 && isPath(value);
      return isAlias ? pathOf(value, aliasesLeft - 1) : code.name;
    }
    case "field":
      return `${part(code.object)}.${code.name}`;
    case "slot":
      return `${part(code.object)}.[${part(code.index)}]`;
    case "constant":
      return JSON.stringify(code.value);
    case "call": {
      const name = `${code.receiver ? part(code.receiver) : ""}.${code.name}`;
      return isPath(code) ? name : `${name}(${code.args.map(part).join()})`;
    }
    default:
      return `#${code.first}`;
  }
}

export function isSamePath(a: Code | null | undefined, b: Code | null | undefined): boolean {
  return !!a && !!b && pathOf(a) === pathOf(b);
}

/** The last word of an expression, to build a name on. */
export function lastNameOf(expression: Code): string | null {
  const code = bare(expression);
  if (code.kind === "name") return code.name === SELF ? null : code.name;
  if (code.kind === "field" || (code.kind === "call" && isPath(code))) return code.name;
  const [key] = code.kind === "call" ? code.args : [];
  if (key?.kind === "constant" && /^\p{L}+$/u.test(String(key.value))) return String(key.value);
  const source = code.kind === "slot" ? code.object : code.kind === "branch" ? code.test : null;
  const inner = source ?? changedObjectOf(code);
  return inner && lastNameOf(inner);
}

/** An expression as the file spells it, cut if it is long. */
export function spellingOf({ text }: SourceFile, code: Code): string {
  // An implicit `self` has the span of its whole call, so its text cannot be used.
  const isImplied = code.kind === "name" && !!code.parent && contains(code, code.parent);
  if (isImplied && code.name === SELF) return "self";
  return clip(text.slice(code.start, code.end).replace(/\s*\n\s*/g, ""), LONGEST_SPELLING);
}

/** Reads `i++`, `i -= 2` and `i = i + 1`. */
export function stepOf(code: Code): Step | null {
  const variable = code.kind === "assign" ? variableIn(code.target) : null;
  if (code.kind !== "assign" || !variable) return null;
  const sum = code.operator === null && code.value.kind === "operation" ? code.value : null;
  if (sum && variableIn(sum.operands[0]) !== variable) return null;
  const operator = sum?.operator ?? code.operator;
  const amount = numberIn(sum ? sum.operands[1] : code.value);
  if (!amount || (operator !== "+" && operator !== "-")) return null;
  return { code, variable, amount: operator === "+" ? amount : -amount };
}

export function stepsOf(variable: Variable | null, within: Code): Step[] {
  return findAll(within, () => true)
    .flatMap((code) => stepOf(code) ?? [])
    .filter((step) => step.variable === variable);
}

/** Splits `i + 1` or `i - 2`; any other expression has the offset 0. */
export function offsetOf(expression: Code): { base: Code; offset: number } {
  const code = bare(expression);
  const amount = code.kind === "operation" ? numberIn(code.operands[1]) : undefined;
  if (code.kind !== "operation" || amount === undefined || !/^[-+]$/.test(code.operator)) {
    return { base: code, offset: 0 };
  }
  const { base, offset } = offsetOf(code.operands[0]!);
  return { base, offset: offset + (code.operator === "+" ? amount : -amount) };
}

/** The `a` of `a.length` or `a.length - 1`. */
export function measuredBy(expression: Code | null | undefined): Code | null {
  const base = expression && offsetOf(expression).base;
  return base?.kind === "field" && base.name === "length" ? base.object : null;
}

export function isComparison(code: Code): code is Code & { kind: "operation" } {
  return code.kind === "operation" && /^([<>]=?|[!=]==?)$/.test(code.operator);
}

/** What a call, or a walk such as `reject!`, does to its receiver. */
export function effectOf(code: Code | null): Effect | undefined {
  if (code?.kind === "call") return code.traits.mutator?.effect;
  const isWalk = code?.kind === "loop" && code.drive.by === "elements";
  return isWalk ? code.drive.mutator?.effect : undefined;
}

/** The calls and assignments in the file that change the object at a path, or something in it. */
export function changesOf(root: Code, path: Code): Code[] {
  const wanted = `${pathOf(path)}.`;
  return findAll(root, (code) => {
    const changed = code.kind === "assign" || effectOf(code) ? changedObjectOf(code) : null;
    return changed && `${pathOf(changed)}.`.startsWith(wanted);
  });
}

/** The file's functions that a call may run, going by the name alone. */
export function functionsCalledBy(root: Code, { name }: Call): Func[] {
  return findAll(root, () => true).filter(
    (code): code is Func => code.kind === "function" && code.name === name,
  );
}

/** False only where the value is certainly thrown away. The end of a function gives its result. */
export function isValueUsed(code: Code): boolean {
  const { parent } = code;
  switch (parent?.kind) {
    case "sequence":
      return code === parent.items.at(-1) && isValueUsed(parent);
    case "branch":
      return code === parent.test || isValueUsed(parent);
    case "attempt":
      return code !== parent.cleanup && isValueUsed(parent);
    case "function":
      return parent.parent !== null && !parent.isConstructor && !/\w=$/.test(parent.name ?? "");
    case "loop": {
      const { drive, body } = parent;
      if (code !== body) return drive.by !== "test" || code !== drive.update;
      return drive.by === "elements" && !drive.walker.isForEffect;
    }
    default:
      return parent !== null;
  }
}
