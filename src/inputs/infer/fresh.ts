// Literals and `new`: the collections and objects that the code makes itself.
import { type Fresh } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { made, objectOf, UNKNOWN, valueIn } from "../expr";
import { Evidence, type Expr } from "../value";
import { callBuiltIn } from "./builtins";
import { invoke } from "./calls";
import { elementOf, newPart, suggest } from "./members";
import { copyOf, flattened } from "./operators";
import { type Reading } from "./reading";
import { resemble } from "./types";

export function evaluateFresh(code: Fresh, reading: Reading): Expr {
  const { program, vocabulary } = reading.entry;
  if (code.cls?.instances)
    return reading.rootValue(code, code.cls.instances.name ?? "", { from: "argument" }, (value) =>
      Object.assign(value, { exists: true, cls: code.cls }),
    );
  const given = code.items.map((item) => reading.evaluate(item));
  const items = flattened(given, reading);
  if (reading.lessons.replaced.has(code)) {
    return reading.rootValue(code, "", { from: "literal", code }, (value) => {
      const list = code.className ? objectOf(items[0] ?? UNKNOWN) : made("list", items);
      const [first] = list.is === "made" ? list.items : [];
      value.suggest(code.type ?? "list", Evidence.Declared);
      const element = valueIn(elementOf(value, reading))!;
      resemble(element, first, reading);
      if (code.keys?.[0])
        resemble(
          (value.key = newPart(value, "", "key", reading)),
          {
            is: "constant",
            value: code.keys[0],
            type: code.keys[0].startsWith(":") ? "symbol" : undefined,
          },
          reading,
        );
      if (first?.is === "made" && first.type === "list")
        element.suggest(
          first.items.every(({ is }) => is === "constant") && first.items.length > 1
            ? "tuple"
            : "list",
          Evidence.Declared + 0.1,
        );
    });
  }
  const cls = code.cls ?? program.classNamed(code.className, moduleOf(code).scope);
  const signature = !cls && code.className && vocabulary.methods.get(`new ${code.className}`);
  if (signature && (items.length > 0 || !code.type))
    return callBuiltIn(code, signature, undefined, items, reading);
  if (code.className && !cls) {
    const variable = moduleOf(code).scope.find(code.className);
    const [source] = items;
    // As a promise does, it may run the function that it is given.
    if (source?.is === "closure" && !source.fn.isBlock)
      invoke(source.fn, source.self, { args: [UNKNOWN, UNKNOWN] }, reading);
    if (!code.type && variable?.writes.length !== 1) return made(null, [], { code: undefined });
    if (code.className === "Array") suggest(source, "number");
    if (source?.is === "value" && source.kind === "number") source.role ??= "length";
    const isCopy =
      source &&
      (source.is === "value" || source.is === "made") &&
      code.type &&
      valueIn(source)?.kind !== "number";
    if (isCopy) suggest(source, "list", Evidence.Weak + 0.3);
    return isCopy
      ? { ...(copyOf(source, code.type) as Expr & { is: "made" }), code }
      : made(code.type, [], { code: code.type ? code : undefined });
  }
  const object = made(code.type, code.className ? [] : items, { code, cls });
  code.keys?.forEach((key, at) => key && object.fields.set(key, items[at]!));
  const constructor = code.className && cls && constructorOf(code, object, reading);
  if (constructor) invoke(constructor, object, { args: items }, reading);
  return object;
}

function constructorOf(
  code: Fresh,
  { cls }: Expr & { is: "made" },
  { entry: { program } }: Reading,
) {
  const methods = program.lineage(cls!).flatMap((one) => [...one.methods.values()]);
  const declared = moduleOf(code).scope.find(code.className!)?.writes[0]?.value;
  return (
    methods.find(({ isConstructor }) => isConstructor) ??
    (declared?.kind === "function" ? declared : undefined)
  );
}
