// Which of a program's top-level statements it takes to get to a loop.
import { contains } from "../../../../source/file";
import * as Ruby from "../../syntax/tree";
import { words } from "../words";
import { calledNames, methodsLeadingTo } from "./callers";
import { relatedStatements } from "./related";
import { enclosingMethod, findAll, isCallTo, isDefinition, type Source, spanOfAll } from "./source";

const SETUP = words("require require_relative include extend using private public");
const FUNCTION_MAKERS = words("lambda proc");

/** False for a definition, and for what merely loads or declares. */
export function doesSomething(node: Ruby.Node): boolean {
  const value = node instanceof Ruby.LocalVariableWriteNode ? node.value : node;
  const isFunction = value instanceof Ruby.LambdaNode || isCallTo(value, FUNCTION_MAKERS);
  return !isDefinition(node) && !isCallTo(node, SETUP) && !isFunction;
}

/** The top-level statements to run for a target; nothing if the file never gets there. */
export function statementsReaching(
  source: Source,
  target: readonly Ruby.Node[],
): Ruby.Node[] | undefined {
  const all = source.program.statements.body;
  const span = spanOfAll(source, target);
  const leading = methodsLeadingTo(source, target[0]!);
  const isInMethod = enclosingMethod(source, target[0]!) !== undefined;
  const reaches = (node: Ruby.Node) =>
    isInMethod
      ? (doesSomething(node) || node instanceof Ruby.ConstantWriteNode) &&
        [...calledNames(node)].some((name) => leading.has(name))
      : target.includes(node) || contains(source.spanOf(node), span);
  const reaching = all.filter(reaches);
  if (reaching.length === 0) return undefined;
  // A heredoc's text lies outside its statement, and would be left behind.
  const hasHeredoc = (node: Ruby.Node) => /<<[~-]?["'A-Z]/.test(source.textOf(node));
  const effects = all.filter(
    (node) => (doesSomething(node) && !hasHeredoc(node)) || reaching.includes(node),
  );
  const related = relatedStatements(
    effects,
    reaching,
    (name) => isShared(source, name),
    statefulMethods(source),
  );
  return all.filter((node) => !effects.includes(node) || related.includes(node));
}

/** A constant is shared state only if it is the file's own; `File` or `Math` ties nothing together. */
function isShared(source: Source, variable: string): boolean {
  return (
    !/^[A-Z]/.test(variable) ||
    new RegExp(`(class|module)\\s+(\\w+::)*${variable}\\b|\\b${variable}\\s*=[^=~]`).test(
      source.text,
    )
  );
}

/** The top-level methods that can change something which their arguments do not show. */
function statefulMethods(source: Source): Set<string> {
  const touchesState = (node: Ruby.Node) =>
    /^(InstanceVariable|GlobalVariable|Constant)/.test(node.constructor.name);
  const methods = source.program.statements.body.filter((node) => node instanceof Ruby.DefNode);
  return methodsLeadingTo(
    source,
    ...methods.flatMap((method) => findAll(method, touchesState).slice(0, 1)),
  );
}
