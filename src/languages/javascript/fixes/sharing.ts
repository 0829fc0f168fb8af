// Prints the two fixes for one object in several slots.
import type { AnyNode } from "acorn";
import type { Shared, SharingPrinter } from "../../../fixes/repairer";
import { insert, replace } from "../../../fixes/layout";
import { bare, isPath, usesOf, variableIn } from "../../../fixes/loop/code";
import type { Code, Repeat } from "../../../ir/code";
import { functionOf } from "../../../ir/tree";
import { isFunction, methodCall } from "../syntax/tree";
import { dropDeclarator } from "./bound";
import { HARNESS_ASSET, wrap } from "./harness";
import type { Script } from "./script";
import { declare, replaceUse } from "./statements";

/** Stores a copy of a buffer that the next round changes. */
export function copyEachRound(script: Script, buffer: Shared): SharingPrinter {
  const node = script.nodeAt(buffer.code);
  const parent = script.parentOf(node);
  const isShorthand = parent.type === "Property" && parent.shorthand;
  const stores = (text: string) => [
    replaceUse(script, node, isFunction(parent) ? asArrowBody(text) : text),
  ];
  return {
    alternatives: copiesOf(script, buffer).map(stores),
    harness: {
      asset: HARNESS_ASSET,
      watch: () => wrap(isShorthand ? script.parentOf(parent) : node, "__fix.stored"),
      reference: () => stores(`__fix.clone(${script.textOf(node)})`),
    },
  };
}

/** Makes the value anew for each slot, where `fill` put one object in all of them. */
export function freshSlots(script: Script, fills: readonly Repeat[], named: Shared | null) {
  if (!fills.every((fill) => methodCall(script.nodeAt(fill))?.name === "fill")) return null;
  const [outer, innermost] = [fills[0]!, fills.at(-1)!];
  // `rows.fill([]);` changes an array that is already there.
  const parent = script.parentOf(script.nodeAt(outer));
  const statement =
    isPath(outer.collection) && parent.type === "ExpressionStatement" ? parent : null;
  if (fills.slice(statement ? 1 : 0).some(({ collection }) => isPath(collection))) return null;
  const editFor = (value: string) => {
    const inner = fills.slice(1).reduceRight((text, fill) => arrayFrom(script, fill, text), value);
    return statement
      ? replace(statement, fillInPlace(script, outer, inner))
      : replace(outer, arrayFrom(script, outer, inner));
  };
  const plain = script.textOf(script.expressionAt(innermost.value));
  const alternatives = (named ? copiesOf(script, named) : [plain]).map((each) => [editFor(each)]);
  // An instance cannot be copied, but one that was made only to be the filling can be made again.
  const made = named?.made?.kind === "fresh" && named.made.className ? named.made : null;
  if (made && usesOf(variableIn(innermost.value), functionOf(made)).length === 2) {
    alternatives.push([editFor(script.textOf(made)), ...dropDeclarator(script, made)]);
  }
  const list = script.textOf(outer.collection);
  const reference = fills.reduceRight(
    (text, { collection }) => {
      const size = sizeOf(collection);
      const slots = size ? `__fix.slots(${script.textOf(size)})` : script.textOf(collection);
      return `__fix.fill(${slots}, () => (${text}))`;
    },
    named ? `__fix.clone(${plain})` : plain,
  );
  const watch = () =>
    statement
      ? {
          before: [insert(statement.start, "{ ")],
          after: [insert(statement.end, `; __fix.filled(${list}); }`)],
        }
      : wrap(outer, "__fix.filled");
  const harness = { asset: HARNESS_ASSET, watch, reference: () => [replace(outer, reference)] };
  return { alternatives, harness };
}

/** Expressions that copy a shared object: the likeliest and shallowest first. */
function copiesOf(script: Script, { code, made, isList }: Shared): string[] {
  const text = script.textOf(code);
  const className = (made?.kind === "fresh" && made.className) || "Array";
  if (/^(Date|Map|Set|\w+\d+Array)$/.test(className)) return [`new ${className}(${text})`];
  // A spread would lose an instance's class.
  if (className !== "Array") return [];
  const { isOldStyle } = script;
  const ofArray = isOldStyle
    ? [`${text}.slice()`]
    : [`[...${text}]`, `${text}.map((row) => [...row])`];
  const ofObject = [isOldStyle ? `Object.assign({}, ${text})` : `{ ...${text} }`];
  const shallow = isList ? [...ofArray, ...ofObject] : [...ofObject, ...ofArray];
  return [...shallow, `structuredClone(${text})`];
}

/** An object literal needs parentheses as the body of an arrow function. */
function asArrowBody(text: string): string {
  return text.startsWith("{") ? `(${text})` : text;
}

function fillInPlace(script: Script, { collection }: Repeat, value: string): string {
  const name = script.textOf(script.expressionAt(collection));
  const slot = script.layout.freshName("slot");
  const head = `for (${declare(script, "let", slot)} = 0; ${slot} < ${name}.length; ${slot}++)`;
  return `${head} ${name}[${slot}] = ${value}${script.layout.terminator}`;
}

/** The `n` of `Array(n)`. */
function sizeOf(list: Code): Code | undefined {
  const isSized = list.kind === "fresh" && list.className === "Array" && list.items.length === 1;
  return isSized ? list.items[0] : undefined;
}

function arrayFrom(script: Script, fill: Repeat, value: string): string {
  const list = script.nodeAt(fill.collection);
  const size = sizeOf(fill.collection) && "arguments" in list ? list.arguments[0] : undefined;
  const source = size ? `{ length: ${script.textOf(size)} }` : script.textOf(list);
  if (script.isOldStyle) return `Array.from(${source}, function () { return ${value}; })`;
  const type = script.isTyped && size ? elementTypeOf(script, fill, list) : null;
  return `Array.from(${source}, ()${type ? `: ${type}` : ""} => ${asArrowBody(value)})`;
}

/**
 * `Array(n)` holds `any`, while `Array.from` would infer a type from the value: `never[]` from `[]`.
 * Null where the type that the result is declared with fits any such value.
 */
function elementTypeOf(script: Script, fill: Repeat, list: AnyNode): string | null {
  const given = (list as { typeArguments?: { params: AnyNode[] } }).typeArguments?.params[0];
  if (given) return script.textOf(given);
  const holder = script.parentOf(script.nodeAt(fill));
  const declared = holder.type === "VariableDeclarator" ? holder.id : holder;
  const value = bare(fill.value);
  const isBlank = value.kind === "fresh" && value.type !== "record" && value.items.length === 0;
  const isDeclared = "typeAnnotation" in declared && !!declared.typeAnnotation;
  return isDeclared && (isBlank || value.kind === "repeat") ? null : "any";
}
