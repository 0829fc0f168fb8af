// What a name stands for: what the code assigned, what its declaration gives, or an input.
import { plainValueOf } from "../../analysis/flow/origins";
import { classOf, collectionTypeOf } from "../../analysis/flow/types";
import { isDefined } from "../../ir/classes";
import type { Class, Code, Name } from "../../ir/code";
import { SELF, type Variable, variableOf } from "../../ir/scope";
import { somePart } from "../../ir/tree";
import { isModule } from "../../project/program";
import { made, NOTHING, UNKNOWN } from "../expr";
import { Evidence, type Expr, isCollection, type Value } from "../value";
import { resolved, startFrom } from "./members";
import type { Reading } from "./reading";
import { adopt, declare, resemble } from "./types";

export function readName(code: Name, reading: Reading): Expr {
  const variable = reading.entry.program.sharedVariable(variableOf(code));
  const known = reading.stored(variable);
  if (known) return known;
  const root = reading.roots.get(variable);
  if (root) return resolved(root, reading);
  const expr =
    variable.name === SELF
      ? selfValue(variable.selfOf, reading)
      : freeVariable(variable, code, reading);
  if (expr.is !== "value" || !reading.roots.has(variable)) reading.assign(variable, expr);
  return expr.is === "value" ? resolved(expr, reading) : expr;
}

/** The object whose method runs. */
export function selfValue(cls: Class | null, reading: Reading): Value {
  return reading.rootValue(SELF, SELF, { from: "self" }, (self) => {
    self.exists = true;
    if (cls && isDefined(cls)) adopt(self, cls, reading);
    if (isCollection(self.kind)) self.exists = false;
    // The methods of an object literal see its other properties.
    const literal = [...(cls?.methods.values() ?? [])][0]?.parent;
    if (literal?.kind === "fresh" && literal.type === "record")
      self.initial = made("record", [], { code: literal });
  });
}

function freeVariable(variable: Variable, code: Name, reading: Reading): Expr {
  const { program, vocabulary } = reading.entry;
  const [write] = variable.writes;
  const declaration = write?.target.kind === "name" ? write.target : code;
  const input = (prepare?: (value: Value) => void) =>
    reading.rootValue(
      variable,
      variable.name,
      { from: "variable", variable, code: declaration },
      (value) => {
        declare(value, variable.type, reading);
        prepare?.(value);
      },
    );
  const self = reading.roots.get(SELF);
  if (variable.selfOf) {
    return self?.cls === variable.selfOf
      ? self
      : input((value) => Object.assign(value, { exists: true, cls: variable.selfOf }));
  }
  if (!write && vocabulary.provides(variable.name)) return { is: "builtin", name: variable.name };
  const definition = write && program.definitionOf(write.value, 1);
  const isImport = write && isImported(write.value, reading);
  const source = reading.entry.sourceOf(variable, declaration);
  if (source === "self" && self) return self;
  if (isImport && definition !== write.value && !isModule(definition!) && source !== "input")
    return reading.evaluate(definition!);
  if (source === "provided") return isImport ? { is: "builtin", name: variable.name } : UNKNOWN;
  if (!write || isImport)
    return source === "definition" && write ? UNKNOWN : input((value) => (value.isExternal = true));
  if (source === "input") return input((value) => learnFrom(write.value, value, reading));
  // A ring of definitions ends here.
  reading.assign(variable, UNKNOWN);
  const isData = write.value.kind === "constant" || write.value.kind === "fresh";
  const isConstant =
    write.value.kind === "constant" && variable.writes.length === 1 && write.value.value !== null;
  if (
    isConstant ||
    (!isData && variable.writes.length === 1) ||
    (write.value.kind === "fresh" && write.value.cls?.instances)
  ) {
    const { frames } = reading;
    const open = frames.splice(0);
    const [expr] = reading.under([], () => reading.evaluate(write.value));
    frames.push(...open);
    return expr;
  }
  const value = input((one) => (one.isReassigned = variable.writes.length > 1));
  const expr = startFrom(value, write.value, reading);
  reading.assign(variable, expr);
  return expr;
}

function isImported(value: Code, reading: Reading): boolean {
  const start =
    value.kind === "field" ? reading.entry.program.definitionOf(value.object, 1) : value;
  return !isModule(start) && start.kind === "import";
}

/** An input takes after its default, its declaration, and what the analysis knows of it. */
function learnFrom(code: Code, value: Value, reading: Reading): void {
  const { program, vocabulary } = reading.entry;
  const fallback =
    code.kind === "operation" && code.operator === "default" ? code.operands[1]! : code;
  const isOfProgram = (part: Code) =>
    part.kind === "argument" || (part.kind === "name" && !vocabulary.provides(part.name));
  const isLiteral =
    fallback === code
      ? !somePart(code, (part) => part.kind !== "constant" && part.kind !== "fresh")
      : !somePart(fallback, isOfProgram);
  const example = isLiteral ? reading.evaluate(fallback) : NOTHING;
  resemble(value, example, reading);
  if (example.is === "formula" && example.op === "today") value.suggest("date", Evidence.Declared);
  if (example.is === "constant" && example.value !== null) value.examples = [example];
  // A rest parameter.
  if (code.kind === "fresh" && code.type) value.suggest(code.type, Evidence.Declared);
  const term = plainValueOf(code, program);
  const cls = value.cls || isCollection(value.kind) ? undefined : classOf(term, program);
  if (cls && isDefined(cls) && cls.name && !cls.instances) adopt(value, cls, reading);
  value.suggest(collectionTypeOf(term, program), Evidence.Use - 0.1);
}
