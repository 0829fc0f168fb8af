import type { AnyNode } from "acorn";
import type { Snippet } from "../../../../source/snippet";
import { isFunction, walk } from "../../syntax/tree";
import { argumentsOf, type ValueOf } from "./arguments";
import { ancestorsOf, parentOf, textOf } from "../code/module";
import { keyName } from "../code/typescript";
import { isConstructor } from "../receiver";
import { type Excerpt, isLifted } from "../excerpt";
import { accessText } from "../print/text";
import type { Code, Copier } from "./copy";
import type { Definitions } from "./definitions";
import type { Names } from "./names";
import type { Slice } from "./slice";

const ENTRY = "__inputs.finish(";

/** Takes into the slice what the excerpt's body needs. */
export function includeBody(excerpt: Excerpt, slice: Slice): void {
  const { body, receiver, extent, workspace } = excerpt;
  if (receiver) slice.need(receiver.binding);
  if (receiver?.instanceOf) slice.need(receiver.instanceOf);
  const member = extent === "function" ? methodHolding(body[0]!) : undefined;
  if (member) {
    slice.mention(keyName(member.key, member.computed) ?? "");
  } else if (extent === "function" && body[0]!.type === "FunctionDeclaration" && body[0]!.id) {
    slice.need(workspace.bindingOf(body[0]!.id));
  } else {
    for (const node of body) if (!isLifted(excerpt, node)) slice.include(node);
  }
}

function methodHolding(host: AnyNode) {
  const parent = parentOf(host);
  const isMethod =
    parent?.type === "MethodDefinition" ||
    (parent?.type === "Property" && (parent.method || parent.kind !== "init"));
  return isMethod ? parent : undefined;
}

/** The statements that set the loop going, once the definitions and inputs are in place. */
export function entryCode(
  excerpt: Excerpt,
  definitions: Definitions,
  copier: Copier,
  valueOf: ValueOf,
  names: Names,
): Code {
  const { extent, body } = excerpt;
  const statements = () =>
    body
      .filter((node) => !isLifted(excerpt, node))
      .flatMap((node) =>
        isStatement(node) ? [...copier.copy(node), ";\n"] : ["(", ...copier.copy(node), ");\n"],
      );
  if (extent === "program") return statements();
  const call =
    extent === "function"
      ? callOfHost(excerpt, argumentsOf(excerpt, valueOf), definitions, copier, names)
      : definitions.withReceiver(inOuterLoops(body[0]!, statements()), suspensionsIn(body));
  return ["__inputs.settle();\n", ENTRY, ...call, ");\n"];
}

/** Whether a snippet calls into the user's code, and does not run the top of the file. */
export function callsEntry({ text }: Snippet): boolean {
  return text.includes(ENTRY);
}

function isStatement({ type }: AnyNode): boolean {
  return /(Statement|Declaration)$/.test(type);
}

function callOfHost(
  excerpt: Excerpt,
  args: readonly string[],
  definitions: Definitions,
  copier: Copier,
  names: Names,
): Code {
  const { receiver, workspace } = excerpt;
  const host = excerpt.body[0]!;
  const list = args.join(", ");
  if (receiver && isConstructor(host, receiver))
    return [`new ${names.of(receiver.instanceOf!)}(${list})`];
  const member = methodHolding(host);
  if (member) {
    const name = keyName(member.key, member.computed);
    const access = member.computed
      ? `[${textOf(member.key)}]`
      : name!.startsWith("#")
        ? `.${name}`
        : accessText(name!);
    const use = member.kind === "get" ? "" : member.kind === "set" ? ` = ${list}` : `(${list})`;
    return definitions.withReceiver([`return this${access}${use};`]);
  }
  const callee =
    host.type === "FunctionDeclaration" && host.id
      ? [names.of(workspace.bindingOf(host.id))]
      : ["(", ...copier.copy(host), ")"];
  return definitions.withReceiver([
    "return ",
    ...callee,
    `.call(${["this", ...args].join(", ")});`,
  ]);
}

/** Gives `break` and `continue` the loops and labels that were around the statements. */
function inOuterLoops(first: AnyNode, statements: Code): Code {
  const ancestors = ancestorsOf(first);
  const own = ancestors.slice(0, Math.max(0, ancestors.findIndex(isFunction)) || undefined);
  const labels = own.flatMap((node) =>
    node.type === "LabeledStatement" ? `${node.label.name}: ` : [],
  );
  return [`${labels.join("")}do {\n`, ...statements, "} while (false);"];
}

function suspensionsIn(nodes: readonly AnyNode[]) {
  const found = { isAsync: false, isGenerator: false };
  for (const root of nodes) {
    walk(root, (node) => {
      found.isAsync ||=
        node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await);
      found.isGenerator ||= node.type === "YieldExpression";
      return !isFunction(node);
    });
  }
  return found;
}
