// Constructors for the shared form. Each spells out its fields, since a spread would cost the
// lowering more than all its other work.
import type { Span } from "../source/file";
import type { Role } from "./methods";
import type * as Form from "./code";
import type { Code, Label, CollectionType } from "./code";
import type { Scope } from "./scope";

const parent = null;
const first = 0;
const last = 0;

export function constant({ start, end }: Span, value: Form.Constant["value"]): Form.Constant {
  return { kind: "constant", start, end, parent, first, last, value };
}

export function nothing(span: Span): Form.Constant {
  return constant(span, null);
}

export function name({ start, end }: Span, name: string, scope: Scope): Form.Name {
  return { kind: "name", start, end, parent, first, last, name, scope, variable: null };
}

export function field({ start, end }: Span, object: Code, name: string): Form.Field {
  return { kind: "field", start, end, parent, first, last, object, name };
}

export function slot({ start, end }: Span, object: Code, index: Code): Form.Slot {
  return { kind: "slot", start, end, parent, first, last, object, index };
}

export function fresh(
  { start, end }: Span,
  type: CollectionType | null,
  items: readonly Code[],
  { keys, className, size, cls }: Pick<Form.Fresh, "keys" | "className" | "size" | "cls"> = {},
): Form.Fresh {
  const kind = "fresh";
  return { kind, start, end, parent, first, last, type, items, keys, className, size, cls };
}

export function repeat({ start, end }: Span, collection: Code, value: Code): Form.Repeat {
  return { kind: "repeat", start, end, parent, first, last, collection, value };
}

export function call(
  { start, end }: Span,
  receiver: Code | null,
  name: string,
  args: readonly Code[],
  traits: Form.CallTraits = {},
): Form.Call {
  return { kind: "call", start, end, parent, first, last, receiver, name, args, traits };
}

export function func({ start, end }: Span, traits: Form.FunctionTraits, body: Code): Form.Func {
  return { kind: "function", start, end, parent, first, last, body, ...traits };
}

export function argument({ start, end }: Span, position: number): Form.Argument {
  return { kind: "argument", start, end, parent, first, last, position };
}

export function given({ start, end }: Span, role: Role): Form.Given {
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
): Form.Operation {
  return { kind: "operation", start, end, parent, first, last, operator, operands };
}

export const OPAQUE = "?";
export const SPREAD = "...";
/** Gives its first operand, or the second where the first is missing. */
export const OR_DEFAULT = "default";

/** Code whose parts run, and of whose value nothing is known. */
export function opaque(span: Span, parts: readonly Code[] = []): Form.Operation {
  return operation(span, OPAQUE, parts);
}

export function branch(
  { start, end }: Span,
  test: Code,
  ifTrue: Code | null,
  ifFalse: Code | null,
): Form.Branch {
  return { kind: "branch", start, end, parent, first, last, test, ifTrue, ifFalse };
}

export function sequence(
  { start, end }: Span,
  items: readonly Code[],
  exit: Label | null = null,
): Form.Sequence {
  return { kind: "sequence", start, end, parent, first, last, items, exit };
}

export function jump({ start, end }: Span, to: Label | null, value: Code): Form.Jump {
  return { kind: "jump", start, end, parent, first, last, to, value };
}

export function attempt(
  { start, end }: Span,
  body: Code,
  rescues: readonly Code[],
  cleanup: Code | null,
): Form.Attempt {
  return { kind: "attempt", start, end, parent, first, last, body, rescues, cleanup };
}

export function pause({ start, end }: Span, by: Form.Pause["by"], value: Code): Form.Pause {
  return { kind: "pause", start, end, parent, first, last, by, value };
}

export function loop({ start, end }: Span, traits: Form.LoopTraits, body: Code): Form.Loop {
  return { kind: "loop", start, end, parent, first, last, body, ...traits };
}
