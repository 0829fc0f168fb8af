import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { integerOf, nodesIn } from "./nodes";
import { type Program, RECORDER } from "./program";

/**
 * `a -= [x]` and `s = s[0...i] + s[i + 1..]` change, by other means, the collection that an index
 * loop knows by that name. A field can also be given its edited copy in a method that the loop calls.
 */
export function instrumentRebinding(program: Program, write: Node): void {
  const variable =
    /^(Local|Instance)Variable(Operator)?WriteNode$/.test(write.constructor.name) &&
    program.variables.of(write);
  if (!variable) return;
  const { value } = write as prism.LocalVariableWriteNode;
  const isSame = (node: Node | null) =>
    node !== null && program.variables.readBy(node) === variable;
  const walker = [...program.ancestorsOf(write)]
    .map((loop) => program.loops.get(loop))
    .find((loop) => loop?.isCounter && isSame(loop.collection));
  const isEdit =
    "binaryOperator" in write ? integerOf(value) === undefined : nodesIn(value).some(isSame);
  if (!walker && (variable.scope || !isEdit)) return;
  const operator = "binaryOperator" in write ? write.binaryOperator : "";
  const site = program.addSite(write, {
    label: `${variable.name} ${operator}= …`,
    collection: variable.name,
  });
  if (walker) program.wrap(write, `${walker.run}.rebound(`, ")");
  program.wrap(write, `${RECORDER}.rebinding(${site},`, ")");
}
