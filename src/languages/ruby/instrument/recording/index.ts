// Records the rounds and variables of every loop, whether or not it has a cursor. Three locals hold
// the recorder, whether it is still recording, and the count, so a long loop makes no further calls:
//
//   begin; rounds = RECORDER.rounds(7); on = rounds.on?; count = 0
//     rounds.finish(5.times { |i| count = count.succ; on &&= rounds.round(nil, 0, i, 1, sum)
//       (held = (sum += i); rounds.set(8, 1, sum) if on; held) })
//   ensure; rounds.leave(count); end
import { progressCheckOf } from "../../../recording/progress";
import type { LoopText, Named } from "../../../recording/actions";
import { chooseVariables, type Recording } from "../../../recording/variables";
import * as prism from "../../syntax/tree";
import type { Node } from "../../syntax/tree";
import { headOfConditional } from "../counting-loops";
import {
  argumentsOf,
  type ConditionalLoop,
  isConditionalLoop,
  isPlainArgument,
  isWithin,
  nodesIn,
  statementsOf,
  words,
} from "../nodes";
import { type Program, RECORDER } from "../program";
import { type BlockLoop, bodyOf, headOf, innermostLoopOf } from "../rounds";
import { chainEndingIn, hasRounds } from "../walks";
import { loopAround, readRounds, type RoundCode } from "./actions";

/** These ignore what the block gives. */
const FOR_EFFECT =
  /^(each(_\w+)?|reverse_each|cycle|combination|zip|times|upto|downto|step|loop|scan|chars|lines)$/;
const ADAPTORS = words("with_index with_object each_with_index");
const GIVES_A_VALUE = words("each_with_object with_object loop");

interface Recorder extends Recording {
  readonly loop: Node;
  readonly text: LoopText<Node>;
  /** The three locals. */
  readonly name: string;
  readonly isOn: string;
  readonly count: string;
}

/** Call once the loop's cursor, if it has one, is instrumented. */
export function instrumentRounds(program: Program, node: Node): void {
  if (!hasRounds(node)) return;
  const loop = node as BlockLoop | ConditionalLoop;
  const code = codeOf(program, loop);
  const text = readRounds(program, code);
  const [name, isOn, count] = [program.newLocal(), program.newLocal(), program.newLocal()];
  const recorder = { ...chooseVariables(text), loop, text, name, isOn, count };
  const isOpenEnded = isConditionalLoop(loop) || ("name" in loop && loop.name === "loop");
  const check = isOpenEnded ? progressCheckOf(text) : undefined;
  const site = describe(program, loop, recorder, check?.stuckOn);

  const run = program.loops.get(loop)?.run ?? "nil";
  const watched = check?.watched.flatMap(({ named: { code }, measures }) =>
    measures ? [code, `${name}.size_of(${code})`] : code,
  );
  const opening = openingOf(recorder, run, watched);
  const first = isConditionalLoop(loop) && loop.isBeginModifier() ? `${opening};` : "";
  const method = methodOf(loop);
  const givesValue =
    method !== undefined && (!FOR_EFFECT.test(method) || GIVES_A_VALUE.has(method));
  const lasting = recorder.variables.filter(({ scope }) => scope === "outer");
  const start = `begin;${name}=${RECORDER}.rounds(${site});${isOn}=${name}.on?;${count}=0;${first}`;
  program.wrap(
    loop,
    `${start}${name}.${givesValue ? "give" : "finish"}(`,
    `);ensure;${name}&.leave(${count}${pairsOf(recorder, lasting)});end`,
  );
  if (isConditionalLoop(loop)) beginAfterTest(program, loop, recorder, opening, site);
  else beginInBlock(program, loop, opening);
  if (method !== undefined && !FOR_EFFECT.test(method) && method !== "with_object")
    noteResults(program, loop as BlockLoop, recorder);
  for (const statement of new Set(check?.hazards.map((hazard) => statementOf(program, hazard))))
    program.wrap(statement, `${name}.moved if ${isOn};`, "");
  noteExits(program, code, recorder);
  noteWrites(program, code, recorder);
}

function codeOf(program: Program, loop: BlockLoop | ConditionalLoop): RoundCode {
  const walked = program.loops.get(loop)?.collection;
  if (isConditionalLoop(loop)) {
    const parts = [loop.predicate, loop.statements].filter((part) => part !== null);
    parts.sort((a, b) => a.location.startOffset - b.location.startOffset);
    return { loop, parts, test: loop.predicate, targets: null, walked };
  }
  const targets =
    loop instanceof prism.ForNode ? loop.index : (loop.block as prism.BlockNode).parameters;
  return { loop, parts: [bodyOf(loop)].filter((part) => part !== null), targets, walked };
}

/** The method that decides what becomes of the block's results: `map` in `map.with_index`. */
function methodOf(loop: Node): string | undefined {
  if (!(loop instanceof prism.CallNode)) return undefined;
  return chainEndingIn(loop).findLast(
    ({ name }, k) => k === 0 || !ADAPTORS.has(name) || name === "with_object",
  )!.name;
}

function describe(
  program: Program,
  loop: BlockLoop | ConditionalLoop,
  { facts, text }: Recorder,
  stuckOn: readonly string[] | undefined,
): number {
  const isTested = isConditionalLoop(loop);
  const method = isTested
    ? loop instanceof prism.WhileNode
      ? "while"
      : "until"
    : loop instanceof prism.ForNode
      ? "for…in"
      : loop.name;
  const head = isTested ? headOfConditional(program, loop) : headOf(program, loop);
  const {
    site = program.addSite(loop, { label: method, head }),
    cursor,
    element,
    offset,
  } = program.loops.get(loop) ?? {};
  const cursorName =
    cursor && !offset ? cursor.name : (element ?? text.parameters[0] ?? cursor)?.name;
  const isPlainName = !cursor || !offset || cursorName !== cursor.name;
  const test = isTested &&
    !(loop.predicate instanceof prism.TrueNode) && {
      ...program.parsed.spanOf(loop.predicate),
      code: program.nameOf(loop.predicate),
      goesOn: loop instanceof prism.WhileNode,
      isAfter: loop.isBeginModifier(),
    };
  program.describe(site, {
    ...facts,
    method,
    stuckOn,
    cursorName: isPlainName
      ? cursorName
      : `${cursorName} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`,
    ...(test && { test }),
  });
  return site;
}

function pairsOf({ variables }: Recorder, wanted: readonly Named[]): string {
  return wanted.map((named) => `,${variables.indexOf(named)},${named.code}`).join("");
}

/** The statements that begin a round. */
function openingOf(
  recorder: Recorder,
  run: string,
  watched: readonly string[] | undefined,
): string {
  const { name, isOn, count, variables, indexed, facts, text } = recorder;
  const known = variables.filter(
    (named) => named.scope === "outer" || text.parameters.includes(named),
  );
  const calls = [`${name}.round(${run}${pairsOf(recorder, known)})`];
  if (indexed.length > 0 || facts.isGrid)
    calls.push(`${name}.index(${[facts.isGrid, ...indexed.map(({ code }) => code)].join()})`);
  if (watched) calls.push(`${name}.compare(${watched.join()})`);
  return `${count}=${count}.succ;${isOn}&&=${calls.join("&&")}`;
}

function beginAfterTest(
  program: Program,
  loop: ConditionalLoop,
  recorder: Recorder,
  opening: string,
  site: number,
): void {
  const outer = recorder.variables.filter(({ scope }) => scope === "outer");
  const last = `${recorder.name}.set(${site}${pairsOf(recorder, outer)}) if ${recorder.isOn}`;
  const [ifTrue, ifFalse] = loop instanceof prism.WhileNode ? [opening, last] : [last, opening];
  program.insertions.wrap(
    program.parsed.spanOf(loop.predicate),
    "((",
    `) ? (${ifTrue};true) : (${ifFalse};false))`,
    true,
  );
}

function beginInBlock(program: Program, loop: BlockLoop, opening: string): void {
  const at =
    loop instanceof prism.ForNode
      ? program.parsed.spanOf(loop.statements ?? loop.endKeywordLoc).start
      : headOf(program, loop, true).end;
  program.insertions.insert(at, ` ${opening};nil;`);
}

/** Runs `note` after the expression, which keeps its value. */
function follow(
  program: Program,
  { isOn }: Recorder,
  node: Node,
  note: (held: string) => string,
): void {
  const held = program.newLocal();
  program.wrap(node, `${held}=`, `;${note(held)} if ${isOn};${held}`);
}

function noteResults(program: Program, loop: BlockLoop, recorder: Recorder): void {
  const body = bodyOf(loop);
  const early = nodesIn(body).flatMap((node) =>
    node instanceof prism.NextNode &&
    innermostLoopOf(program, node) === (loop as prism.CallNode).block &&
    argumentsOf(node).length === 1
      ? argumentsOf(node)
      : [],
  );
  const hasElse = body instanceof prism.BeginNode && body.elseClause;
  for (const result of [...early, ...(hasElse ? [] : statementsOf(body).slice(-1))]) {
    if (isPlainArgument(result) && !mayBeVoid(result))
      follow(program, recorder, result, (held) => `${recorder.name}.result(${held})`);
  }
}

/** Ruby refuses to take the value of an expression that can only jump. */
function mayBeVoid(node: Node): boolean {
  if (
    /^(Break|Next|Return|Redo|Retry|MatchRequired|Alias\w+|Undef|PostExecution)Node$/.test(
      node.constructor.name,
    )
  )
    return true;
  const isBranching =
    /^(If|Unless|Else|Case\w*|When|In|Begin|Rescue\w*|Ensure|Parentheses|Statements|And|Or)Node$/;
  return isBranching.test(node.constructor.name) && node.compactChildNodes().some(mayBeVoid);
}

function statementOf(program: Program, node: Node): Node {
  return [node, ...program.ancestorsOf(node)].find(
    (each) => program.parentOf(each) instanceof prism.StatementsNode,
  )!;
}

function noteExits(program: Program, { loop, parts }: RoundCode, { name }: Recorder): void {
  const own = loop instanceof prism.CallNode ? loop.block : loop;
  for (const node of nodesIn(...parts)) {
    const isInLambda = () =>
      [...program.ancestorsOf(node)].some(
        (each) =>
          isWithin(each, loop) &&
          (each instanceof prism.LambdaNode || ("name" in each && each.name === "lambda")),
      );
    const leaves =
      node instanceof prism.BreakNode
        ? innermostLoopOf(program, node) === own
        : node instanceof prism.ReturnNode && !isInLambda();
    if (leaves)
      program.wrap(
        node,
        `${name}.leaving(${program.addSite(node, { label: program.nameOf(node) })});`,
        "",
      );
  }
}

/** An inner loop counts as one write: it records its own rounds. */
function noteWrites(program: Program, { loop, test }: RoundCode, recorder: Recorder): void {
  const written = new Map<Node, Set<Named>>();
  for (const action of recorder.text.actions) {
    const named = action.kind === "write" || action.kind === "change" ? action.of : undefined;
    if (!named || !recorder.variables.includes(named) || (test && isWithin(action.node, test)))
      continue;
    let { node } = action;
    for (
      let inner = loopAround(program, node);
      inner && inner !== loop;
      inner = loopAround(program, inner)
    )
      node = inner;
    // A target of `for`, `rescue` or a pattern is no expression.
    if (!node.constructor.name.endsWith("TargetNode"))
      written.set(node, (written.get(node) ?? new Set<Named>()).add(named));
  }
  for (const [node, variables] of written) {
    const site = program.addSite(node, { label: program.nameOf(node) });
    follow(
      program,
      recorder,
      node,
      () => `${recorder.name}.set(${site}${pairsOf(recorder, [...variables])})`,
    );
  }
}
