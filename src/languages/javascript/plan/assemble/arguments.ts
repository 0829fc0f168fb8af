// The arguments of the call that runs a loop's function. Each name in a parameter is an input.
import type { AnyNode } from "acorn";
import { isFunction } from "../../syntax/tree";
import type { Binding } from "../code/bindings";
import { inPattern } from "../code/imports";
import { findAll } from "../code/module";
import { keyName, parametersOf } from "../code/typescript";
import type { Excerpt } from "../excerpt";
import { listText, literalText, objectText } from "../print/text";

/** The code for a parameter's input, if it has one. */
export type ValueOf = (binding: Binding) => string | undefined;

/** The name of the input that a function reads as `arguments`. */
export const ALL_ARGUMENTS = "args";

export function parameterBindings({ extent, body: [host], workspace }: Excerpt): Binding[] {
  if (extent !== "function" || !host || !isFunction(host)) return [];
  const named = parametersOf(host)
    .flatMap(inPattern)
    .map((name) => workspace.bindingOf(name));
  const readsAll =
    findAll(host.body, (node) => node.type === "Identifier" && node.name === "arguments").length >
    0;
  return readsAll ? [...named, workspace.global(ALL_ARGUMENTS)] : named;
}

export function argumentsOf({ body: [host], workspace }: Excerpt, valueOf: ValueOf): string[] {
  const all = valueOf(workspace.global(ALL_ARGUMENTS));
  const textFor = (pattern: AnyNode | null, isOptional = !!all): string => {
    switch (pattern?.type) {
      case "Identifier":
        return (
          valueOf(workspace.bindingOf(pattern)) ??
          (isOptional ? "undefined" : `standIn(${literalText(pattern.name)})`)
        );
      case "AssignmentPattern":
        return textFor(pattern.left, true);
      case "RestElement":
        return `...${textFor(pattern.argument, false)}`;
      case "ArrayPattern":
        return listText(pattern.elements.map((each) => textFor(each)));
      case "ObjectPattern":
        return objectText(
          pattern.properties.flatMap((each) =>
            each.type === "Property"
              ? [[keyName(each.key) ?? "", textFor(each.value)] as const]
              : [],
          ),
        );
      default:
        return "undefined";
    }
  };
  const args = host && isFunction(host) ? parametersOf(host).map((each) => textFor(each)) : [];
  return all
    ? [...args.slice(0, args.findLastIndex((arg) => arg !== "undefined") + 1), `...${all}`]
    : args;
}
