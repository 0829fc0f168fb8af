import type { AnyNode, Program } from "acorn";
import type { SourceFile } from "../../../../source/file";
import { parseScript } from "../../syntax/parse";
import { analyzeScopes, type Scopes, type Variable } from "../../syntax/scope";
import { forEachChild, memberName, walk } from "../../syntax/tree";

/** A parsed file. Each of its nodes knows its parent and its module, so nodes can travel alone. */
export interface Module {
  readonly file: SourceFile;
  readonly program: Program;
  readonly isStrict: boolean;
  readonly scopes: Scopes;
  /** Identifiers that refer to nothing declared in the file. */
  readonly undeclared: ReadonlySet<AnyNode>;
  readonly topLevel: ReadonlyMap<string, Variable>;
  /** The identifiers of variables, by where they start. It is how a name of the IR is found here. */
  readonly identifiers: ReadonlyMap<number, AnyNode>;
  /** The constructors that hang on another object, as in `Game.Group = function () {}`, by that path. */
  readonly constructors: ReadonlyMap<string, AnyNode>;
}

const CACHED_MODULES = 64;
const cache = new Map<string, Module>();
const homes = new WeakMap<AnyNode, { readonly parent?: AnyNode; readonly module: Module }>();

/** Throws `ParseError`. */
export function readModule(file: SourceFile): Module {
  const cached = cache.get(file.path);
  const isCurrent = cached?.file.text === file.text && cached.file.dialect === file.dialect;
  const module = isCurrent ? cached : parseModule(file);
  cache.delete(file.path);
  cache.set(file.path, module);
  if (cache.size > CACHED_MODULES) cache.delete(cache.keys().next().value!);
  return module;
}

function parseModule(file: SourceFile): Module {
  const { program, isModule } = parseScript(file.text, file.dialect);
  const scopes = analyzeScopes(program);
  const topLevel = new Map<string, Variable>();
  const constructors = new Map<string, AnyNode>();
  const extended = new Set<string>();
  const identifiers = new Map<number, AnyNode>();
  const isStrict = isModule || program.body.some(isUseStrict);
  const undeclared = new Set(scopes.unresolved);
  const module = {
    file,
    program,
    isStrict,
    scopes,
    undeclared,
    topLevel,
    identifiers,
    constructors,
  };
  homes.set(program, { module });
  walk(program, (node) => {
    forEachChild(node, (child) => homes.set(child, { parent: node, module }));
    const variable = node.type === "Identifier" ? scopes.variableOf(node) : undefined;
    // A class's name resolves to its copy in the class's own scope.
    const scope =
      node.type === "ClassDeclaration" && node.id
        ? scopes.variableOf(node.id)?.scope.upper
        : variable?.scope;
    const name = variable?.name ?? (node.type === "ClassDeclaration" ? node.id?.name : undefined);
    if (scope?.type === "module" && name) topLevel.set(name, scope.set.get(name)!);
    if (variable || undeclared.has(node)) identifiers.set(node.start, node);
    if (node.type === "MemberExpression" && memberName(node) === "prototype")
      extended.add(textOf(node.object));
    const isDefining =
      node.type === "AssignmentExpression" && /^(Function|Class)Expression$/.test(node.right.type);
    if (
      isDefining &&
      node.left.type === "MemberExpression" &&
      node.left.object.type === "Identifier"
    )
      constructors.set(textOf(node.left), node.right);
  });
  for (const [path, { type }] of constructors)
    if (type !== "ClassExpression" && !extended.has(path)) constructors.delete(path);
  return module;
}

function isUseStrict(node: AnyNode): boolean {
  return node.type === "ExpressionStatement" && node.directive === "use strict";
}

/** What an assignment or an increment writes to. */
export function assignedBy(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  return node.type === "UpdateExpression" ? node.argument : undefined;
}

export function moduleOf(node: AnyNode): Module {
  return homes.get(node)!.module;
}

export function parentOf(node: AnyNode): AnyNode | undefined {
  return homes.get(node)?.parent;
}

/** Innermost first, without the node itself. */
export function ancestorsOf(node: AnyNode): AnyNode[] {
  const ancestors = [];
  for (let at = parentOf(node); at; at = parentOf(at)) ancestors.push(at);
  return ancestors;
}

export function isInside(node: AnyNode, container: AnyNode): boolean {
  const isWithin = container.start <= node.start && node.end <= container.end;
  return isWithin && moduleOf(node) === moduleOf(container);
}

export function textOf(node: AnyNode): string {
  return moduleOf(node).file.text.slice(node.start, node.end);
}

export function variableOf(identifier: AnyNode): Variable | undefined {
  // The names inside types have no home.
  return homes.get(identifier)?.module.scopes.variableOf(identifier);
}

/** The nodes under `root`, itself included, that pass a test; parents first. */
export function findAll(root: AnyNode, passes: (node: AnyNode) => boolean): AnyNode[] {
  const found: AnyNode[] = [];
  walk(root, (node) => {
    if (passes(node)) found.push(node);
  });
  return found;
}

export function isLoopStatement({ type }: AnyNode): boolean {
  return /^(For(In|Of)?|(Do)?While)Statement$/.test(type);
}
