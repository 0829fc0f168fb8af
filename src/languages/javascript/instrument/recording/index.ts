// Records the rounds and variables of every loop, whether or not it has a cursor:
//
//   { const rounds = __iiRoundsOf(7); try {
//     while (n > 1) { rounds.count++; rounds.site === 7 && (rounds.round(null), rounds.note(-1, () => [0, n]));
//       { n /= 2; rounds.site === 7 && rounds.note(8, () => [0, n]); } }
//     rounds.finish(); } finally { rounds.leave(); } }
//
// Variables are read after the statement that writes them, so no expression of the program is
// changed. They are read in a function, so that one which is not yet initialized throws only there.
import type { AnyNode } from "acorn";
import { contains } from "../../../../source/file";
import { NO_SITE } from "../../../../trace/events";
import type { LoopText, Named } from "../../../recording/actions";
import { progressCheckOf } from "../../../recording/progress";
import { chooseVariables, type Recording } from "../../../recording/variables";
import { isFunction } from "../../syntax/tree";
import type { Context } from "../context";
import { walkInline } from "../loops/accesses";
import { callbackLoopOf } from "../loops/callback-loops";
import { roundOf } from "../loops/counter";
import { isLoop, isTestedLoop } from "../loops/shapes";
import { describeLoop, enclose, labelled, type Loop, showObjectBehind } from "../loops/statements";
import { hasRounds, readRounds } from "./actions";

/** What the code in one loop calls its recorder, and all that it records. */
interface Recorder extends Recording {
  readonly name: string;
  readonly site: number;
  readonly text: LoopText<AnyNode>;
}

/** `run` is the code of the object that follows the loop's cursor. Call once that is in place. */
export function instrumentRounds(
  context: Context,
  loop: Loop,
  run: string,
  walked: AnyNode | undefined,
): void {
  const { source, edits, sites } = context;
  const isTested = isTestedLoop(loop);
  const parts = isTested ? roundOf(loop).sort((a, b) => a.start - b.start) : [loop.body];
  const head = parts.filter((part) => part !== loop.body);
  const text = readRounds(source, {
    owner: loop,
    parts,
    head,
    targets: isTested ? [] : [loop.left],
    walked,
  });
  const site = describeLoop(context, loop);
  const name = `__iiRounds${site}`;
  const recorder = { ...chooseVariables(text), name, site, text };
  const test = isTested && loop.test?.type !== "Literal" ? loop.test : undefined;
  const check = isTested ? progressCheckOf(text) : undefined;
  sites.describe(loop, {
    ...recorder.facts,
    cursorName: sites.all[site]!.cursorName ?? text.parameters[0]?.name,
    test: test
      ? {
          start: test.start,
          end: test.end,
          code: source.excerpt(test),
          goesOn: true,
          isAfter: loop.type === "DoWhileStatement",
        }
      : undefined,
    stuckOn: check?.stuckOn,
  });

  const outer = recorder.variables.filter(({ scope }) => scope === "outer");
  const lasting = outer.filter(({ isInHead }) => !isInHead);
  const leaving = `${name}.isIdle || ${name}.leave(${readerOf(recorder.variables, lasting)})`;
  enclose(
    context,
    loop,
    name,
    `__iiRoundsOf(${site})`,
    ` ${name}.isIdle || ${name}.finish();`,
    leaving,
  );
  const watched = check?.watched.map(({ named, measures }) => {
    const value = named.code.startsWith("__ii") ? `${named.code} ?? NaN` : named.code;
    return measures ? `${value}, __iiField(${named.code}, "length") ?? NaN` : value;
  });
  const calls = [`${name}.round(${run})`, ...openingCalls(recorder)];
  if (watched) calls.push(`${name}.compare(() => [${watched.join(", ")}])`);
  edits.wrap(loop.body, `{ ${name}.count++; ${whileRecording(recorder, calls)}; `, " }");
  if (test && outer.length > 0)
    edits.wrap(test, "(", `) || (${note(recorder, site, outer)}, false)`);
  for (const statement of new Set(check?.hazards.map((node) => statementOf(context, node))))
    surround(context, statement, `${name}.hasMoved = true; `, "");
  noteExits(context, loop, name);
  noteWrites(context, recorder, loop.body);
}

/** The built-in's wrapper has begun the round, and put its recorder in a global. */
export function instrumentCallbackRounds(context: Context, call: AnyNode): void {
  const { source, edits, sites } = context;
  const loop = callbackLoopOf(source, call);
  if (loop) showObjectBehind(context, loop.collection);
  if (!loop || !isFunction(loop.callback) || loop.callback.generator) return;
  const { callback, roles, collection } = loop;
  const { body } = callback;
  const targets = callback.params.filter((_, k) => roles[k] !== "collection");
  const text = readRounds(source, {
    owner: callback,
    parts: [body],
    head: [],
    targets,
    walked: collection,
  });
  const recorder = {
    ...chooseVariables(text),
    name: "__iiRounds",
    site: sites.numberOf(call),
    text,
  };
  const cursor = ["index", "element"]
    .map((role) => callback.params[roles.indexOf(role)])
    .find((param) => param?.type === "Identifier");
  sites.describe(call, { ...recorder.facts, cursorName: cursor?.name });

  const opening = whileRecording(recorder, openingCalls(recorder));
  if (body.type === "BlockStatement") {
    const directive = body.body.findLast((statement) => "directive" in statement);
    edits.wrap({ start: directive?.end ?? body.start + 1, end: body.end - 1 }, `;${opening}; `, "");
    return noteWrites(context, recorder, body);
  }
  edits.wrap(body, `(${opening}, `, ")");
  noteInExpression(context, recorder, body);
}

function openingCalls({ name, variables, indexed, facts, text }: Recorder): string[] {
  const known = variables.filter(
    (named) => named.scope === "outer" || text.parameters.includes(named),
  );
  const collections = indexed.map(({ code }) => code).join(", ");
  return [
    `${name}.note(${NO_SITE}, ${readerOf(variables, known)})`,
    ...(indexed.length > 0 || facts.isGrid
      ? [`${name}.index(() => [${collections}], ${facts.isGrid})`]
      : []),
  ];
}

function readerOf(variables: readonly Named[], wanted: readonly Named[]): string {
  return `() => [${wanted.map((named) => `${variables.indexOf(named)}, ${named.code}`).join(", ")}]`;
}

function whileRecording({ name, site }: Recorder, calls: readonly string[]): string {
  return `${name}.site === ${site} && (${calls.join(", ")})`;
}

function note(recorder: Recorder, site: number, wanted: readonly Named[]): string {
  return whileRecording(recorder, [
    `${recorder.name}.note(${site}, ${readerOf(recorder.variables, wanted)})`,
  ]);
}

function writtenIn({ variables, text }: Recorder, part: AnyNode): Named[] {
  return variables.filter((named) =>
    text.actions.some(
      (action) =>
        (action.kind === "write" || action.kind === "change") &&
        action.of === named &&
        contains(part, action.node),
    ),
  );
}

/** An inner loop counts as one statement: it records its own rounds. */
function noteWrites(context: Context, recorder: Recorder, body: AnyNode): void {
  const innerLoops: AnyNode[] = [];
  walkInline(body, (node) => {
    if (innerLoops.some((inner) => contains(inner, node))) return;
    if (node.type === "IfStatement") return noteInExpression(context, recorder, node.test);
    if (node.type === "ReturnStatement")
      return node.argument && noteInExpression(context, recorder, node.argument);
    if (isLoop(node)) innerLoops.push(node);
    else if (node.type !== "ExpressionStatement" && node.type !== "VariableDeclaration") return;
    const written = writtenIn(recorder, node);
    if (written.length === 0) return;
    const site = isLoop(node) ? context.sites.numberOf(node) : siteOf(context, node);
    surround(context, labelled(context, node), "", `;${note(recorder, site, written)};`);
  });
}

function noteInExpression(context: Context, recorder: Recorder, node: AnyNode): void {
  const written = writtenIn(recorder, node);
  if (written.length > 0)
    context.edits.wrapOperand(
      node,
      "__iiFirst(",
      `, ${note(recorder, siteOf(context, node), written)})`,
    );
}

function siteOf({ sites, source }: Context, node: AnyNode): number {
  return sites.add(node, { label: source.excerpt(node).replace(/;$/, "") });
}

/** A declaration cannot go in a block of its own, and never needs one. */
function surround({ edits }: Context, statement: AnyNode, before: string, after: string): void {
  const isBound = statement.type === "VariableDeclaration" && statement.kind !== "var";
  if (isBound) edits.wrap(statement, before, after);
  else edits.wrap(statement, `{ ${before}`, `${after} }`);
}

/** The innermost statement around a node that can take another ahead of it. */
function statementOf(context: Context, node: AnyNode): AnyNode {
  const { source } = context;
  const isStatement = (each: AnyNode): each is AnyNode => {
    const parent = source.parentOf(each)!;
    const isInHead = isLoop(parent) && "body" in parent && parent.body !== each;
    return (
      /Statement$|^VariableDeclaration$/.test(each.type) &&
      each.type !== "BlockStatement" &&
      !isInHead
    );
  };
  return labelled(context, isStatement(node) ? node : source.closest(node, isStatement)!);
}

function noteExits(context: Context, loop: Loop, name: string): void {
  const { source } = context;
  walkInline(loop.body, (node) => {
    const isJump = node.type === "BreakStatement" || node.type === "ContinueStatement";
    if (!isJump && node.type !== "ReturnStatement") return;
    if (isJump) {
      const target = source.closest(node, (each): each is AnyNode =>
        node.label
          ? each.type === "LabeledStatement" && each.label.name === node.label.name
          : hasRounds(source, each) ||
            (each.type === "SwitchStatement" && node.type === "BreakStatement"),
      )!;
      const isOwn = labelled(context, target) === labelled(context, loop);
      if (contains(loop.body, target) || (isOwn && node.type === "ContinueStatement")) return;
    }
    surround(context, node, `${name}.exit = ${siteOf(context, node)}; `, "");
  });
}
