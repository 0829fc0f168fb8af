// Calls that run a callback once for each element: `a.forEach(f)`, and a package's `each(a, f)`.
import type { AnyNode } from "acorn";
import { FOREIGN_WALKERS, WALKERS } from "../../library";
import { memberName, methodCall, unwrap } from "../../syntax/tree";
import type { Source } from "../source";

const WALKING_PACKAGES = /^(lodash|underscore|jquery)\b/;
const ALIASES = new Map([
  ["each", "forEach"],
  ["eachRight", "forEach"],
  ["forEachRight", "forEach"],
  ["reject", "filter"],
]);

export interface CallbackLoop {
  readonly collection: AnyNode;
  readonly callback: AnyNode;
  /** What each of the callback's parameters receives. */
  readonly roles: readonly string[];
  /** A package's function, as the code spells it. */
  readonly walker?: string;
}

export function callbackLoopOf(source: Source, call: AnyNode): CallbackLoop | undefined {
  if (call.type !== "CallExpression") return undefined;
  const [first, second] = call.arguments;
  if (!first) return undefined;
  const walker = source.excerpt(call.callee);
  const imported = importOf(source, call.callee);
  if (imported || FOREIGN_WALKERS.has(walker)) {
    const known = imported?.from === "jquery" ? "$.each" : walker;
    const name = imported?.name ?? "";
    const traits = FOREIGN_WALKERS.get(known) ?? WALKERS.get(ALIASES.get(name) ?? name);
    return traits && second && { collection: first, callback: second, roles: traits.roles, walker };
  }
  const method = methodCall(call);
  const traits = method && WALKERS.get(method.name);
  return traits && { collection: method.receiver, callback: first, roles: traits.roles };
}

/** The package and the export that an expression stands for; `*` is the whole package. */
function importOf(
  source: Source,
  expression: AnyNode,
  hops = 0,
): { from: string; name: string } | undefined {
  const node = unwrap(expression);
  if (hops > 3) return undefined;
  if (node.type === "MemberExpression") {
    const owner = importOf(source, node.object, hops + 1);
    return owner && { ...owner, name: memberName(node) ?? "" };
  }
  if (node.type === "CallExpression") {
    if (!/^(require|__host\.import)$/.test(source.excerpt(node.callee))) return undefined;
    const [path = "", name = "*"] = node.arguments.map((each) =>
      "value" in each ? String(each.value) : "",
    );
    const from = WALKING_PACKAGES.exec(path)?.[1];
    return from ? { from, name: /[/.](\w+)(\.js)?$/.exec(path)?.[1] ?? name } : undefined;
  }
  const variable = source.variableOf(node);
  const declarator = variable?.defs[0]?.node as AnyNode | undefined;
  if (declarator?.type !== "VariableDeclarator" || !declarator.init) return undefined;
  const whole = importOf(source, declarator.init, hops + 1);
  const property = source.parentOf(variable!.identifiers[0] as AnyNode);
  return whole && property?.type === "Property"
    ? { ...whole, name: source.excerpt(property.key) }
    : whole;
}
