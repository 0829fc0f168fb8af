import type { AnyNode } from "acorn";
import type { PlanRequest } from "../../../inspect/plan";
import { contains, overlaps, type Span } from "../../../source/file";
import { isFunction } from "../syntax/tree";
import { ancestorsOf, findAll, isLoopStatement, type Module, parentOf } from "./code/module";
import { statementsOf } from "./code/typescript";
import { Workspace } from "./code/workspace";
import { hasEffect, runnableStatements, statementsBearingOn } from "./program";
import { receiverOf } from "./receiver";
import type { Excerpt, Focus } from "./excerpt";

/** The ways to run a loop, from the one that keeps most of the file's logic to the one that keeps least. */
export function excerptsFor(request: PlanRequest, workspace: Workspace, span: Span): Excerpt[] {
  const { main } = workspace;
  const focus = focusOn(span, main);
  // A loop's callback is part of its loop.
  const host =
    ancestorsOf(focus.node).find((each) => isFunction(each) && !workspace.isLoopBody(each)) ??
    main.program;
  const common = {
    workspace,
    focus,
    given: new Set(Object.keys(request.inputs)),
    replacesData: request.data === "generated",
  };
  const excerpts: Excerpt[] = [];
  const statements = statementsBearingOn(main, focus);
  const program = { ...common, extent: "program", body: statements } as const;
  if (!common.replacesData && (!isFunction(host) || statements.some(hasEffect)))
    excerpts.push(program);
  const receiver = isFunction(host) ? receiverOf(workspace, focus.node) : undefined;
  if (isFunction(host)) excerpts.push({ ...common, extent: "function", body: [host], receiver });
  if (request.data === "as-is") return excerpts;
  if (!isFunction(host)) excerpts.push({ ...program, replacesData: true });
  const body = statementsAround(focus, request.selection);
  const alone = new Workspace(main, request.program.main.loops, async () => undefined);
  const isolated: Excerpt = {
    ...common,
    extent: "isolated",
    body,
    workspace: alone,
    receiver: receiverOf(alone, body[0]!),
  };
  const substitute = walkedExpressionIn(request, main, span);
  return [
    ...excerpts,
    { ...common, extent: "loop", body, receiver: receiverOf(workspace, body[0]!) },
    isolated,
    ...(substitute ? [{ ...isolated, substitute }] : []),
  ];
}

/** What the loop walks, where code has to work that out and may fail to. */
function walkedExpressionIn({ program }: PlanRequest, main: Module, span: Span) {
  const { drive } =
    program.main.loops.findLast((loop) => contains(span, loop) && loop.end >= span.end - 1) ?? {};
  if (drive?.by !== "elements") return undefined;
  const { start, end } = drive.collection;
  return findAll(main.program, (node) => node.start === start && node.end === end).find(
    ({ type }) => type === "CallExpression" || type === "MemberExpression",
  );
}

function focusOn(span: Span, { program }: Module): Focus {
  const isCode = ({ type }: AnyNode) =>
    /(Statement|Declaration|Expression)$/.test(type) && type !== "ExpressionStatement";
  const touched = findAll(program, (node) => isCode(node) && overlaps(node, span));
  return {
    ...span,
    node:
      touched.find((node) => contains(span, node)) ?? touched.at(-1) ?? program.body[0] ?? program,
  };
}

/** The whole file, with its imports inlined or stood in for. */
export function wholeProgram(request: PlanRequest, workspace: Workspace): Excerpt {
  const { program, file } = workspace.main;
  const focus = { node: program, start: 0, end: file.text.length };
  const body = runnableStatements(workspace.main);
  return {
    extent: "program",
    workspace,
    focus,
    body,
    given: new Set(Object.keys(request.inputs)),
    replacesData: false,
  };
}

export function hasImports({ program, undeclared }: Module): boolean {
  const isImport = (node: AnyNode) =>
    (node.type === "ImportDeclaration" &&
      (node as { importKind?: string }).importKind !== "type") ||
    (node.type.startsWith("Export") && "source" in node && !!node.source);
  return (
    program.body.some(isImport) ||
    [...undeclared].some((node) => "name" in node && node.name === "require")
  );
}

/** The statements that hold the focus, with any others beside them that the selection touches. */
function statementsAround(focus: Focus, selection: Span | null): AnyNode[] {
  const first = statementOf(focus.node);
  const block = ancestorsOf(first).find((node) => contains(node, focus));
  const siblings =
    block?.type === "SwitchCase"
      ? block.consequent
      : block && "body" in block && Array.isArray(block.body)
        ? statementsOf(block)
        : [];
  const touched = siblings.filter(
    (node) => overlaps(node, focus) || (selection && overlaps(node, selection)),
  );
  return touched.length > 0 ? touched : [first];
}

/** A loop with its labels, or a call with the plain statement that it is part of. */
function statementOf(loop: AnyNode): AnyNode {
  const parent = parentOf(loop)!;
  if (parent.type === "LabeledStatement") return statementOf(parent);
  if (isLoopStatement(loop)) return loop;
  const holder = ancestorsOf(loop).find(
    (node) => isFunction(node) || /(Statement|Declaration)$/.test(node.type),
  );
  const isPlain = holder?.type === "ExpressionStatement" || holder?.type === "VariableDeclaration";
  return isPlain && loop.type === "CallExpression" ? holder : loop;
}
