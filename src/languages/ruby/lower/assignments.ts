import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import type { Span } from "../../../source/file";
import * as Ruby from "../syntax/tree";
import { type Context, selfAt, lower, lowerAll, lowerOr } from "./context";

/** The parts that Prism's many nodes for reading and writing a place have between them. */
interface PlaceNode {
  readonly name?: string;
  readonly nameLoc?: Ruby.Node["location"];
  readonly readName?: string;
  readonly receiver?: Ruby.Node | null;
  readonly arguments_?: Ruby.ArgumentsNode | null;
  readonly target?: Ruby.Node;
  readonly value: Ruby.Node;
  readonly binaryOperator?: string;
}

interface Access {
  readonly place: string;
  readonly action: string;
}

// Those nodes are named by place and action, as in `InstanceVariable` + `OrWrite`.
const ACCESS_BY_CLASS = new Map<unknown, Access>(
  Object.entries(Ruby).flatMap(([className, nodeClass]) => {
    const pattern = /^(\w+Variable|Constant(?:Path)?|Call|Index)(Read|Target|\w*Write)Node$/;
    const [, place, action] = pattern.exec(className) ?? [];
    return place && action ? [[nodeClass, { place, action }]] : [];
  }),
);
const OPERATOR_BY_ACTION: Readonly<Record<string, string>> = { OrWrite: "||", AndWrite: "&&" };

/** Lowers the reading of a variable or a constant. */
export function lowerPlace(node: Ruby.Node, span: Span, context: Context): Code | undefined {
  if (node instanceof Ruby.ConstantPathNode)
    return build.name(span, node.name ?? "", context.scope);
  const access = ACCESS_BY_CLASS.get(node.constructor);
  return access?.action === "Read" ? placeOf(node, access, span, context) : undefined;
}

export function lowerWrite(node: Ruby.Node, span: Span, context: Context): Code | undefined {
  if (node instanceof Ruby.MultiWriteNode) return bind(node, lower(node.value, context), context);
  const access = ACCESS_BY_CLASS.get(node.constructor);
  if (!access) return undefined;
  // A target that is met on its own is bound by a pattern or a match.
  if (access.action === "Target") return bind(node, build.opaque(span), context);
  const { value, binaryOperator } = node as unknown as PlaceNode;
  const { nameLoc } = node as unknown as PlaceNode;
  const target = placeOf(node, access, nameLoc ? context.spanOf(nameLoc) : span, context);
  const operator = binaryOperator ?? OPERATOR_BY_ACTION[access.action];
  // A string that is kept may be changed in place, so it is an object like any other.
  const isKeptText = value instanceof Ruby.StringNode && !operator && access.place !== "Constant";
  return build.assign(
    span,
    target,
    isKeptText ? build.fresh(context.spanOf(value), "text", []) : lower(value, context),
    operator,
  );
}

function placeOf(node: Ruby.Node, { place }: Access, span: Span, context: Context): Code {
  const { name = "it", readName, receiver, arguments_, target } = node as unknown as PlaceNode;
  switch (place) {
    case "InstanceVariable":
      return build.field(span, selfAt(span, context), name.slice(1));
    case "Call":
      return build.field(span, lowerOr(receiver, span, context), readName ?? name.slice(0, -1));
    case "Index": {
      const object = lowerOr(receiver, span, context);
      const indices = lowerAll(arguments_?.arguments_ ?? [], context);
      return build.slot(
        span,
        object,
        indices.length === 1 ? indices[0]! : build.opaque(span, indices),
      );
    }
    default:
      return target ? lower(target, context) : build.name(span, name, context.scope);
  }
}

/** Assigns a value to a target or a parameter, which may take it apart. */
export function bind(target: Ruby.Node, value: Code, context: Context): Code {
  const span = context.spanOf(target);
  if (target instanceof Ruby.MultiTargetNode || target instanceof Ruby.MultiWriteNode) {
    const others = [target.rest, ...target.rights].filter((other) => other !== null);
    const unknown = others.map((other) => bind(other, build.opaque(span), context));
    return build.sequence(span, [takeApart(target.lefts, value, span, context), ...unknown]);
  }
  if (target instanceof Ruby.SplatNode && target.expression) {
    return bind(target.expression, value, context);
  }
  const access = ACCESS_BY_CLASS.get(target.constructor);
  if (access) return build.assign(span, placeOf(target, access, span, context), value);
  const { name, value: fallback } = target as unknown as Partial<PlaceNode>;
  const given = fallback
    ? build.operation(span, build.OR_DEFAULT, [value, lower(fallback, context)])
    : value;
  return name ? build.assign(span, build.name(span, name, context.scope), given) : given;
}

export function takeApart(
  targets: readonly Ruby.Node[],
  value: Code,
  span: Span,
  context: Context,
): Code {
  const holder = context.scope.temporary();
  const whole = () => build.name(span, holder, context.scope);
  const parts = targets.map((target, at) =>
    bind(target, build.slot(span, whole(), build.constant(span, at)), context),
  );
  return build.sequence(span, [build.assign(span, whole(), value), ...parts]);
}
