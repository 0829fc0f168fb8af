// Constructors for the IR. Each spells out its fields, since a spread would cost the
// lowering more than all its other work.
import type { Span } from "../source/file";
import type { Role } from "./methods";
import type * as IR from "./code";
import type { Code, Label, CollectionType } from "./code";
import type { Scope } from "./scope";

const parent = null;
const first = 0;
const last = 0;

export function constant(
  { start, end }: Span,
  value: IR.Constant["value"],
  type?: IR.Constant["type"],
): IR.Constant {
  return { kind: "constant", start, end, parent, first, last, value, type };
}

export function nothing(span: Span): IR.Constant {
  return constant(span, null, "undefined");
}

export function imported({ start, end }: Span, specifier: string, name: string): IR.Import {
  return { kind: "import", start, end, parent, first, last, specifier, name };
}

export function name({ start, end }: Span, name: string, scope: Scope): IR.Name {
  return { kind: "name", start, end, parent, first, last, name, scope, variable: null };
}

export function field({ start, end }: Span, object: Code, name: string): IR.Field {
  return { kind: "field", start, end, parent, first, last, object, name };
}

export function slot({ start, end }: Span, object: Code, index: Code): IR.Slot {
  return { kind: "slot", start, end, parent, first, last, object, index };
}

export function fresh(
  { start, end }: Span,
  type: CollectionType | null,
  items: readonly Code[],
  { keys, className, size, cls }: Pick<IR.Fresh, "keys" | "className" | "size" | "cls"> = {},
): IR.Fresh {
  const kind = "fresh";
  return { kind, start, end, parent, first, last, type, items, keys, className, size, cls };
}

export function repeat({ start, end }: Span, collection: Code, value: Code): IR.Repeat {
  return { kind: "repeat", start, end, parent, first, last, collection, value };
}

export function call(
  { start, end }: Span,
  receiver: Code | null,
  name: string,
  args: readonly Code[],
  traits: IR.CallTraits = {},
): IR.Call {
  return { kind: "call", start, end, parent, first, last, receiver, name, args, traits };
}

export function func({ start, end }: Span, traits: IR.FunctionTraits, body: Code): IR.Func {
  return { kind: "function", start, end, parent, first, last, body, ...traits };
}

export function argument({ start, end }: Span, position: number): IR.Argument {
  return { kind: "argument", start, end, parent, first, last, position };
}

export function given({ start, end }: Span, role: Role): IR.Given {
  return { kind: "given", start, end, parent, first, last, role };
}

export function assign(
  { start, end }: Span,
  target: Code,
  value: Code,
  operator: string | null = null,
  isPostfix = false,
): Code {
  if (target.kind !== "name" && target.kind !== "field" && target.kind !== "slot") {
    return opaque({ start, end }, [target, value]);
  }
  return { kind: "assign", start, end, parent, first, last, target, value, operator, isPostfix };
}

export function operation(
  { start, end }: Span,
  operator: string,
  operands: readonly Code[],
  isLoose = false,
): IR.Operation {
  return { kind: "operation", start, end, parent, first, last, operator, operands, isLoose };
}

export const OPAQUE = "?";
export const SPREAD = "...";
/** Gives its first operand, or the second where the first is missing. */
export const OR_DEFAULT = "default";
/** Whether the first operand fits the second, which is a class, a pattern, a range or a value. */
export const MATCHES = "matches";

/** Code whose parts run, and of whose value nothing is known. */
export function opaque(span: Span, parts: readonly Code[] = []): IR.Operation {
  return operation(span, OPAQUE, parts);
}

export function branch(
  { start, end }: Span,
  test: Code,
  ifTrue: Code | null,
  ifFalse: Code | null,
  isNullish = false,
): IR.Branch {
  return { kind: "branch", start, end, parent, first, last, test, ifTrue, ifFalse, isNullish };
}

export function sequence(
  { start, end }: Span,
  items: readonly Code[],
  exit: Label | null = null,
): IR.Sequence {
  return { kind: "sequence", start, end, parent, first, last, items, exit };
}

export function jump({ start, end }: Span, to: Label | null, value: Code): IR.Jump {
  return { kind: "jump", start, end, parent, first, last, to, value };
}

export function attempt(
  { start, end }: Span,
  body: Code,
  rescues: readonly Code[],
  cleanup: Code | null,
  errors: readonly Span[] = [],
): IR.Attempt {
  return { kind: "attempt", start, end, parent, first, last, body, rescues, cleanup, errors };
}

export function pause({ start, end }: Span, by: IR.Pause["by"], value: Code): IR.Pause {
  return { kind: "pause", start, end, parent, first, last, by, value };
}

export function loop({ start, end }: Span, traits: IR.LoopTraits, body: Code): IR.Loop {
  return { kind: "loop", start, end, parent, first, last, body, ...traits };
}
