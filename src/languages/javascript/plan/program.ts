import { usesReceiver } from "./receiver";
import type { AnyNode } from "acorn";
import { contains, type Span } from "../../../source/file";
import { isFunction, walk } from "../syntax/tree";
import { isBuiltIn, isClass, isDefinition } from "./code/bindings";
import { declaredBy, importOf, requiredBy } from "./code/imports";
import { findAll, isLoopStatement, type Module, textOf, variableOf } from "./code/module";
import { extrasOf, withoutExport } from "./code/typescript";
import { isConstant } from "./code/literals";

const NOT_RUN = /^(Import|Export|Empty|TS(Interface|TypeAlias|DeclareFunction|Import|Export))/;
/** Stands for the variables of all imported files. No identifier is spelt like it. */
const IMPORTED_STATE = "(imports)";

/** The statements at the top of a file, without its imports, exports and types. */
export function runnableStatements({ program }: Module): AnyNode[] {
  return program.body.map(withoutExport).filter((node) => {
    const isAnonymous = isDefinition(node) && declaredBy(node).length === 0;
    const isRequire = node.type === "VariableDeclaration" && node.declarations.every(requiredBy);
    return !NOT_RUN.test(node.type) && !extrasOf(node).declare && !isAnonymous && !isRequire;
  });
}

/** Whether a statement does more than define things. */
export function hasEffect(statement: AnyNode): boolean {
  let found = false;
  walk(statement, (node) => {
    found ||= isLoopStatement(node) || /^(Call|New|Await)Expression$/.test(node.type);
    return !isFunction(node) && !isClass(node);
  });
  return found;
}

export function printsAtTop(module: Module): boolean {
  return runnableStatements(module).some(
    (node) =>
      hasEffect(node) &&
      /\b(console\.\w+|stdout\.write)\(/.test(textOf(node)) &&
      !isDefinition(node),
  );
}

/**
 * The statements that can bear on the loop. A statement does so if, itself or through the functions
 * that it uses, it touches the loop's code or a variable that such a statement touches. Constants
 * and functions hold no state, so sharing one relates nothing.
 */
export function statementsBearingOn(module: Module, focus: Span): AnyNode[] {
  const own = relatedTo(module, focus, false);
  // Where the top of the file runs the loop, any import may fill what another gives to the loop.
  return own.some(hasEffect) ? relatedTo(module, focus, true) : own;
}

/** The statements of an imported file that fill one of its variables as the file loads. */
export function statementsFilling(module: Module, name: string): AnyNode[] {
  const { statements, declaring, touched } = usesIn(module, false);
  const declaration = declaring.get(name);
  if (declaration?.type !== "VariableDeclaration" || !holdsState(declaration)) return [];
  // A timer that repeats would keep the run from ending.
  const isLeftOut = (node: AnyNode) =>
    module.undeclared.has(node) && /^(module|exports|setInterval)$/.test(nameOf(node));
  return statements.filter(
    (statement) =>
      !statement.type.endsWith("Declaration") &&
      touched.get(statement)!.has(name) &&
      findAll(statement, isLeftOut).length === 0,
  );
}

const knownUses = [false, true].map(() => new WeakMap<Module, ReturnType<typeof readUses>>());

function usesIn(module: Module, joinsImports: boolean) {
  const known = knownUses[Number(joinsImports)]!;
  return known.get(module) ?? known.set(module, readUses(module, joinsImports)).get(module)!;
}

/** For each statement, the names that it touches, itself or through the functions that it uses. */
function readUses(module: Module, joinsImports: boolean) {
  const statements = runnableStatements(module);
  const declaring = new Map<string, AnyNode>();
  for (const statement of statements) {
    for (const identifier of declaredBy(statement)) declaring.set(nameOf(identifier), statement);
  }
  const direct = new Map(statements.map((each) => [each, namesIn(module, each, joinsImports)]));
  const touched = new Map(
    statements.map((statement) => [statement, reachedFrom(statement, direct, declaring)]),
  );
  return { statements, declaring, touched };
}

function relatedTo(module: Module, focus: Span, joinsImports: boolean): AnyNode[] {
  const { statements, declaring, touched } = usesIn(module, joinsImports);
  const home = statements.filter(
    (statement) => contains(statement, focus) || contains(focus, statement),
  );
  const related = new Set(home);
  const state = new Set(home.flatMap(declaredBy).map(nameOf));
  for (let size = -1; size < related.size;) {
    size = related.size;
    for (const name of [...related].flatMap((statement) => [...touched.get(statement)!])) {
      const declaration = declaring.get(name);
      if (declaration) related.add(declaration);
      if (!declaration || holdsState(declaration)) state.add(name);
    }
    for (const statement of statements) {
      const isShared = [...touched.get(statement)!].some((name) => state.has(name));
      if (!isInert(statement) && (isShared || patchesGlobal(statement))) related.add(statement);
    }
  }
  return statements.filter((statement) => related.has(statement));
}

/** The names in a statement that may carry state from one statement to another. */
function namesIn(module: Module, statement: AnyNode, joinsImports: boolean): Set<string> {
  const isShared = (node: AnyNode) => {
    const variable = variableOf(node);
    if (!variable) return module.undeclared.has(node) && !isBuiltIn(nameOf(node));
    // A package is stood in for and keeps nothing, but a neighbouring file's variables do.
    const specifier = importOf(variable)?.specifier;
    return variable.scope.type === "module" && (specifier?.startsWith(".") ?? true);
  };
  const stateOf = (node: AnyNode) => {
    const variable = variableOf(node);
    return joinsImports && variable && importOf(variable) ? IMPORTED_STATE : nameOf(node);
  };
  return new Set(findAll(statement, isShared).map(stateOf));
}

function nameOf(identifier: AnyNode): string {
  return (identifier as { name: string }).name;
}

function reachedFrom(
  start: AnyNode,
  direct: ReadonlyMap<AnyNode, Set<string>>,
  declaring: ReadonlyMap<string, AnyNode>,
): Set<string> {
  const names = new Set(direct.get(start));
  for (const name of names) {
    const declaration = declaring.get(name);
    for (const next of declaration ? direct.get(declaration)! : []) names.add(next);
  }
  return names;
}

function isInert(statement: AnyNode): boolean {
  if (statement.type !== "VariableDeclaration") return isDefinition(statement);
  return statement.declarations.every(
    ({ init }) => !init || isDefinition(init) || isConstant(init),
  );
}

function holdsState(declaration: AnyNode): boolean {
  if (declaration.type === "VariableDeclaration")
    return declaration.kind !== "const" || !isInert(declaration);
  // A class or a constructor may be given members and instances by other statements.
  return declaration.type !== "FunctionDeclaration" || usesReceiver(declaration.body);
}

function patchesGlobal(statement: AnyNode): boolean {
  return /^(Object\.defineProperty\()?(globalThis|global|window|(Array|Object|String|Map|Set)\.prototype)\b/.test(
    textOf(statement),
  );
}
