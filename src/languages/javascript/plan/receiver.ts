import type { AnyNode } from "acorn";
import { isFunction, memberName, walk } from "../syntax/tree";
import { type Binding, initialValueOf, isClass } from "./code/bindings";
import { ancestorsOf, parentOf, textOf } from "./code/module";
import type { Workspace } from "./code/workspace";

/** What `this` is in the inspected code. */
export interface Receiver {
  /** The method, function or field whose `this` it is. */
  readonly scope: AnyNode;
  /** The class or function that it is an instance of. */
  readonly instanceOf?: Binding;
  /** The literal, the class or the file's only instance that it is; else a variable made for it. */
  readonly binding: Binding;
  /** The class in whose body the code stands, which alone gives it `super` and private names. */
  readonly home?: { readonly node: AnyNode; readonly isStatic: boolean };
}

/** Whether code uses the `this`, `super` or private names of the function around it. */
export function usesReceiver(root: AnyNode): boolean {
  let isUsed = false;
  walk(root, (node) => {
    isUsed ||= /^(ThisExpression|Super|PrivateIdentifier)$/.test(node.type);
    return !isClass(node) && (!isFunction(node) || node.type === "ArrowFunctionExpression");
  });
  return isUsed;
}

export function receiverOf(workspace: Workspace, node: AnyNode): Receiver | undefined {
  for (const scope of ancestorsOf(node)) {
    if (scope.type === "PropertyDefinition") return inClass(workspace, scope, scope);
    if (scope.type !== "FunctionExpression" && scope.type !== "FunctionDeclaration") continue;
    const parent = parentOf(scope)!;
    if (parent.type === "MethodDefinition") return inClass(workspace, scope, parent);
    // A plain function without a `this` of its own may still reach one through `const self = this`.
    const isMethod = parent.type === "Property" && (parent.method || parent.kind !== "init");
    if (!isMethod && (workspace.isLoopBody(scope) || isBound(scope) || !usesReceiver(scope.body)))
      continue;
    const { instanceOf, object } = ownerOf(workspace, scope);
    return { scope, instanceOf, binding: object ?? variableFor(instanceOf) };
  }
  return undefined;
}

function isBound(node: AnyNode): boolean {
  const parent = parentOf(node);
  return parent?.type === "MemberExpression" && textOf(parent.property) === "bind";
}

function inClass(
  workspace: Workspace,
  scope: AnyNode,
  member: AnyNode & { static: boolean },
): Receiver {
  const node = parentOf(parentOf(member)!)!;
  const binding = bindingHolding(workspace, node, "Owner");
  const home = { node, isStatic: member.static };
  if (member.static) return { scope, home, binding };
  const self = onlyInstanceOf(workspace, binding) ?? variableFor(binding);
  return { scope, home, instanceOf: binding, binding: self };
}

function variableFor(type: Binding | undefined): Binding {
  const name = type ? type.name.replace(/^[A-Z]+/, (start) => start.toLowerCase()) : "self";
  return { kind: "external", name };
}

/** Whether running `host` means making the receiver with `new`. */
export function isConstructor(host: AnyNode, { instanceOf }: Receiver): boolean {
  const member = parentOf(host);
  return (
    !!instanceOf &&
    (initialValueOf(instanceOf) === host ||
      (member?.type === "MethodDefinition" && member.kind === "constructor"))
  );
}

function ownerOf(
  workspace: Workspace,
  method: AnyNode,
): { instanceOf?: Binding; object?: Binding } {
  const parent = parentOf(method)!;
  const literal = parent.type === "Property" ? parentOf(parent) : undefined;
  const target = targetOf(literal ?? method);
  const path = target ? textOf(target).split(".") : [];
  const root = target && rootOf(target);
  const owner = root?.type === "Identifier" ? workspace.bindingOf(root) : undefined;
  if (owner && path[1] === "prototype") return { instanceOf: owner };
  const hung = workspace.constructorAt(path.slice(0, 2).join("."));
  if (hung && (path[2] === "prototype" || (path.length === 2 && !literal)))
    return { instanceOf: hung };
  if (literal) return { object: bindingHolding(workspace, literal, "owner") };
  if (owner && path.length === 2) return { object: owner };
  const own = method.type === "FunctionDeclaration" && bindingHolding(workspace, method, "Owner");
  return own && isUsedAsClass(own) ? { instanceOf: own } : {};
}

/** A function that the file calls with `new`, or whose prototype it uses. */
function isUsedAsClass(binding: Binding): boolean {
  const uses = binding.kind === "variable" ? binding.variable.references : [];
  return uses.some(({ identifier }) => {
    const parent = parentOf(identifier as AnyNode);
    return parent?.type === "NewExpression"
      ? parent.callee === identifier
      : !!parent && memberName(parent) === "prototype";
  });
}

/** What a value is assigned to, by `=` or by `Object.assign`. */
function targetOf(value: AnyNode): AnyNode | undefined {
  const parent = parentOf(value);
  if (parent?.type === "AssignmentExpression") return parent.left;
  const isMerged = parent?.type === "CallExpression" && textOf(parent.callee) === "Object.assign";
  return isMerged ? parent.arguments[0] : undefined;
}

function rootOf(node: AnyNode): AnyNode {
  return node.type === "MemberExpression" ? rootOf(node.object) : node;
}

function bindingHolding(workspace: Workspace, node: AnyNode, fallback: string): Binding {
  const own = "id" in node ? node.id : undefined;
  if (own && node.type.endsWith("Declaration")) return workspace.bindingOf(own);
  const holder = ancestorsOf(node).find(({ type }) => !type.startsWith("TS"));
  if (holder?.type === "VariableDeclarator" && holder.id.type === "Identifier") {
    return workspace.bindingOf(holder.id);
  }
  return workspace.bindingFor(node, own ? textOf(own) : fallback);
}

/** Other code of the file reaches such an instance by its name, so `this` has to be that one. */
function onlyInstanceOf(workspace: Workspace, type: Binding): Binding | undefined {
  const { main } = workspace;
  const instances = [...main.topLevel.values()].filter((variable) => {
    const declarator = variable.defs[0]?.node as AnyNode | undefined;
    const value = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
    return value?.type === "NewExpression" && textOf(value.callee) === type.name;
  });
  const binding =
    instances.length === 1 ? workspace.bindingNamed(main, instances[0]!.name) : undefined;
  const value = binding && initialValueOf(binding);
  return value?.type === "NewExpression" && value.arguments.length === 0 ? binding : undefined;
}
