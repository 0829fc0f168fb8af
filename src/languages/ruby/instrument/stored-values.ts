// What the text tells of a value that is put in a collection.
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { READS } from "./cursor-collection";
import { argumentsOf, asCall, bare, isWithin, statementsOf, words } from "./nodes";
import type { Program } from "./program";
import { innermostLoopOf } from "./rounds";
import { valueOf } from "./steps";

const GIVES_AN_ELEMENT = words(
  `${[...READS].join(" ")} first last shift pop delete delete_at slice!`,
);
const GIVES_ITS_RECEIVER = words(`<< push append unshift prepend concat insert fill replace clear
  shuffle! rotate! reverse! sort! sort_by! map! merge! update`);

/** It was held somewhere, and not worked out. */
export function isVerbatim(program: Program, value: Node): boolean {
  const inner = value instanceof prism.SplatNode ? value.expression : bare(value);
  return (
    inner !== null && Boolean(program.variables.readBy(inner) ?? asCall(inner, GIVES_AN_ELEMENT))
  );
}

/** It is named by a variable that will still hold it when this code runs again. */
export function outlivesRound(program: Program, value: Node): boolean {
  const inner = bare(value);
  const changed = asCall(inner, GIVES_ITS_RECEIVER)?.receiver;
  if (changed) return outlivesRound(program, changed);
  if (inner instanceof prism.ConstantReadNode) return true;
  const reader = asCall(inner, program.readers);
  if (reader) return !reader.receiver || reader.receiver instanceof prism.SelfNode;
  const call = asCall(inner, program.definedMethods);
  if (call) return handsBackOneObject(program, call);
  const variable = program.variables.readBy(inner);
  if (!variable?.scope) return variable !== undefined;
  // A block's parameter is an element that was looked up, however long it lives.
  if (variable.isParameter) return variable.scope instanceof prism.DefNode;
  const loop = innermostLoopOf(program, value);
  if (!loop) return variable.scope instanceof prism.ProgramNode;
  if (!isWithin(variable.firstMention, loop)) return true;
  // `item = template` makes no new object.
  const original =
    variable.writes.length === 1 && valueOf(program.variables.writeBefore(variable, value));
  return !!original && outlivesRound(program, original);
}

/** A call of a helper that returns an outliving argument, or a field. */
function handsBackOneObject(program: Program, call: prism.CallNode): boolean {
  const helper = program.definedMethods.get(call.name)!;
  // Another object's method that only gives a field is a look-up.
  const isOwn = !call.receiver || call.receiver instanceof prism.SelfNode;
  if (!isOwn && statementsOf(helper.body).length < 2) return false;
  const last = statementsOf(helper.body).at(-1);
  let result = last instanceof prism.ReturnNode ? argumentsOf(last)[0] : last;
  result = asCall(result, GIVES_ITS_RECEIVER)?.receiver ?? result;
  const variable = result && program.variables.readBy(result);
  if (!variable || variable.writes.some((write) => isWithin(write, helper))) return false;
  if (!variable.scope) return true;
  const position = helper.parameters?.requireds.indexOf(variable.firstMention) ?? -1;
  const argument = argumentsOf(call)[position];
  return argument !== undefined && outlivesRound(program, argument);
}
