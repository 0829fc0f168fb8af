import type { Instrumented } from "../../../trace/site";
import { withTrailingOperators } from "../syntax/leading-operators";
import { parseRuby } from "../syntax/parse";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { instrumentChange, instrumentIndexWrite, instrumentMultipleWrite } from "./changes";
import { instrumentCountingBlock } from "./counting-blocks";
import { instrumentConditionalLoop, instrumentEndlessLoop } from "./counting-loops";
import { Indices } from "./indices";
import { instrumentLines } from "./line-sites";
import { isConditionalLoop, isIndexWrite, walkCode } from "./nodes";
import { Program, RECORDER } from "./program";
import { instrumentRebinding } from "./rebinding";
import { instrumentRounds } from "./recording";
import { instrumentLiteral, instrumentRebuild, instrumentSharingCall } from "./sharing";
import { instrumentEnumerator, instrumentFor, instrumentWalk } from "./walks";

/**
 * Adds the probe's calls to a program. Text is only inserted, and never a line end, so each line
 * keeps its number. The program's calls stay its own, with their receivers, blocks and order: a
 * probe call takes a value that the program has computed anyway and hands it back. Parents come
 * first, so the code in a loop finds the loop already described. Throws `ParseError`.
 */
export function instrumentRuby(text: string): Instrumented {
  const program = new Program(parseRuby(text));
  const indices = new Indices(program);
  walkCode(program.parsed.program, (node) => instrument(program, indices, node));
  instrumentLines(program);
  return {
    code: withTrailingOperators(program.insertions.apply()),
    isModule: false,
    sites: program.sites,
  };
}

function instrument(program: Program, indices: Indices, node: Node): void {
  if (node instanceof prism.CallNode) instrumentCall(program, indices, node);
  else if (isConditionalLoop(node)) instrumentConditionalLoop(program, node);
  else if (isIndexWrite(node)) instrumentIndexWrite(program, indices, node);
  else if (node instanceof prism.MultiWriteNode) instrumentMultipleWrite(program, node);
  else if (node instanceof prism.ArrayNode || node instanceof prism.HashNode)
    instrumentLiteral(program, node);
  else if (node instanceof prism.ForNode) {
    if (!instrumentCountingBlock(program, node)) instrumentFor(program, node);
  } else indices.instrumentSearch(node);
  if (
    node instanceof prism.LocalVariableOperatorWriteNode ||
    node instanceof prism.InstanceVariableOperatorWriteNode
  )
    instrumentRebuild(program, node);
  instrumentRebinding(program, node);
  instrumentRounds(program, node);
}

function instrumentCall(program: Program, indices: Indices, call: prism.CallNode): void {
  instrumentSharingCall(program, call);
  if (!instrumentCountingBlock(program, call)) instrumentWalk(program, call);
  instrumentEndlessLoop(program, call);
  instrumentEnumerator(program, call);
  instrumentChange(program, indices, call);
  indices.instrumentRead(call);
  if (call.name === "local_variables") program.wrap(call, `${RECORDER}.without_own_locals(`, ")");
}
