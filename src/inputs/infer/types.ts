// What declarations say of a value.
import { typeOfClass } from "../../analysis/flow/types";
import type { Class } from "../../ir/code";
import { type Type, withoutNull } from "../../ir/type";
import { isModule } from "../../project/program";
import { constant } from "../expr";
import { type Constant, Evidence, type Expr, isTable, type Kind, type Value } from "../value";
import type { Reading } from "./reading";

const declaredTypes = new WeakMap<Value, Type>();

export function declare(value: Value, declared: Type | null | undefined, reading: Reading): void {
  if (!declared || declaredTypes.has(value)) return;
  const { program, vocabulary } = reading.entry;
  const type = withoutNull(program.expand(withoutNull(declared)));
  const options = type.kind === "union" ? type.options.map((one) => program.expand(one)) : [type];
  const [first] = options;
  if (!first) return;
  declaredTypes.set(value, first.kind === "object" || options.length === 1 ? type : first);
  if (options.every(({ kind }) => kind === "literal")) {
    return restrict(
      value,
      options.flatMap((one) => (one.kind === "literal" ? constant(one.value) : [])),
    );
  }
  if (first.kind === "tuple" || first.kind === "function")
    value.suggest(first.kind, Evidence.Declared);
  if (first.kind === "object") value.suggest("object", Evidence.Use);
  if (first.kind !== "named") return;
  const cls = program.classNamed(first.name, first.scope);
  if (cls) return adopt(value, cls, reading);
  const write = first.scope.find(first.name)?.writes[0];
  const definition = write && program.definitionOf(write.value);
  const isEnum =
    definition && !isModule(definition) && definition.kind === "fresh" && definition.keys;
  if (isEnum)
    restrict(
      value,
      definition.items.flatMap((item) => (item.kind === "constant" ? constant(item.value) : [])),
    );
  else if (!write)
    value.suggest(
      vocabulary.kindByName.get(first.name),
      options.length === 1 ? Evidence.Declared : Evidence.Use,
    );
}

function restrict(value: Value, options: Constant[]): void {
  if (options.length === 0) return;
  value.options = options;
  value.suggest(kindOfConstant(options[0]!), Evidence.Declared);
}

export function adopt(value: Value, cls: Class, reading: Reading): void {
  value.cls = cls;
  value.suggest(typeOfClass(cls, reading.entry.program) ?? "object", Evidence.Declared);
}

/** Hands a value's declared type on to one of its parts. */
export function declarePart(part: Value, reading: Reading): void {
  const { program } = reading.entry;
  const { step, name, parent } = part;
  const type = declaredTypes.get(parent!);
  if (step === "field") {
    const own = parent!.cls && program.fieldType(parent!.cls, name);
    return declare(part, own ?? (type && program.memberType(type, name)), reading);
  }
  if (type?.kind === "function" && step === "result") declare(part, type.result, reading);
  if (type?.kind === "tuple" && step === "entry") declare(part, type.items[Number(name)], reading);
  if (type?.kind !== "named") return;
  if (step === "key" && isTable(parent!.kind)) declare(part, type.args[0], reading);
  if (step === "element" || step === "entry") declare(part, type.args.at(-1), reading);
}

/** The fields that a declared type promises, whether or not the code reads them. */
export function requiredFieldsOf(value: Value): string[] {
  const type = declaredTypes.get(value);
  const isRequired = (member: Type) =>
    member.kind === "named" || (member.kind === "union" && withoutNull(member).kind === "union");
  return type?.kind === "object"
    ? [...type.members].flatMap(([name, member]) => (isRequired(member) ? name : []))
    : [];
}

export function kindOfConstant({ value, type }: Constant): Kind | undefined {
  if (type === "symbol") return "symbol";
  if (typeof value === "string") return "text";
  return value === null ? undefined : typeof value === "number" ? "number" : "boolean";
}

/** Makes a value of the same kind as one that the file spells out. */
export function resemble(value: Value, example: Expr | undefined, reading: Reading): void {
  if (example?.is === "constant")
    return void value.suggest(kindOfConstant(example), Evidence.Weak + 0.1);
  if (example?.is !== "made") return;
  if (example.cls) adopt(value, example.cls, reading);
  // An empty `{}` may turn out to be a table or an object.
  else
    value.suggest(
      example.type === "record" ? "object" : (example.type ?? undefined),
      example.type === "record" ? Evidence.Weak : Evidence.Declared,
    );
}
