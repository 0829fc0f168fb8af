import type { AnyNode } from "acorn";
import type { Snippet } from "../../../../source/snippet";
import { isFunction, walk } from "../../syntax/tree";
import type { Binding } from "../code/bindings";
import { ancestorsOf, parentOf, textOf } from "../code/module";
import { keyName } from "../code/typescript";
import { isConstructor } from "../receiver";
import { isLifted } from "../scene";
import type { Argument, Needs } from "../survey";
import { accessText, objectText } from "../values/text";
import type { Code, Copier } from "./copy";
import type { Definitions } from "./definitions";
import type { Names } from "./names";
import type { Slice } from "./slice";

const ENTRY = "__inputs.finish(";

/** Takes into the slice what the scene's body needs. */
export function includeBody({ scene }: Needs, slice: Slice): void {
  const { body, receiver, extent, workspace } = scene;
  if (receiver) slice.need(receiver.binding);
  if (receiver?.instanceOf) slice.need(receiver.instanceOf);
  const member = extent === "function" ? methodHolding(body[0]!) : undefined;
  if (member) {
    slice.mention(keyName(member.key, member.computed) ?? "");
  } else if (extent === "function" && body[0]!.type === "FunctionDeclaration" && body[0]!.id) {
    slice.need(workspace.bindingOf(body[0]!.id));
  } else {
    for (const node of body) if (!isLifted(scene, node)) slice.include(node);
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
  needs: Needs,
  definitions: Definitions,
  copier: Copier,
  nameOf: (binding: Binding) => string,
  names: Names,
): Code {
  const { extent, body } = needs.scene;
  const statements = () =>
    body
      .filter((node) => !isLifted(needs.scene, node))
      .flatMap((node) =>
        isStatement(node) ? [...copier.copy(node), ";\n"] : ["(", ...copier.copy(node), ");\n"],
      );
  if (extent === "program") return statements();
  const args = needs.args.map((argument) => argumentText(argument, nameOf));
  const call =
    extent === "function"
      ? callOfHost(needs, args, definitions, copier, names)
      : definitions.withReceiver(inOuterLoops(body[0]!, statements()), suspensionsIn(body));
  return [ENTRY, ...call, ");\n"];
}

/** Whether a snippet calls into the user's code, and does not run the top of the file. */
export function callsEntry({ text }: Snippet): boolean {
  return text.includes(ENTRY);
}

function isStatement({ type }: AnyNode): boolean {
  return /(Statement|Declaration)$/.test(type);
}

function argumentText(argument: Argument, nameOf: (binding: Binding) => string): string {
  if (argument.form === "properties")
    return objectText([...argument.properties].map(([key, binding]) => [key, nameOf(binding)]));
  return (argument.form === "spread" ? "..." : "") + nameOf(argument.binding);
}

function callOfHost(
  { scene }: Needs,
  args: readonly string[],
  definitions: Definitions,
  copier: Copier,
  names: Names,
): Code {
  const { receiver, workspace } = scene;
  const host = scene.body[0]!;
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
