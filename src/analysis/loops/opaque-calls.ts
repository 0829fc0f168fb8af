// A stand-in changes nothing, so a run says little about a loop whose unknown code could.
import type { Class, Code, Loop } from "../../ir/code";
import { isSame, rootOf, type Term } from "../../ir/term";
import { changedObjectOf, somePart } from "../../ir/tree";
import { isOutsideClass } from "../flow/callees";
import { plainValueOf } from "../flow/origins";
import type { OutsideCall } from "../flow/run";
import { classOf } from "../flow/types";
import type { AnalyzedProgram } from "../program";
import { analysesOf } from "./analyze";
import { handoversOf } from "./handovers";
import { effectOf } from "./ways-in";

/**
 * A call of unknown code that is in a position to change the walked collection: it is handed the
 * collection or a callback that changes it, it is a method of the collection's owner that is told
 * which element, or it is a method of an element whose owner is not at hand.
 */
export function opaqueCallOf(loop: Loop, program: AnalyzedProgram): Code | undefined {
  const [analysis] = analysesOf(program, loop);
  const { traversal, effects } = analysis!;
  if (!traversal || traversal.collection.kind === "copy") return undefined;
  const { walked, isDerived, isCurrent } = traversal.visit;
  const { library } = program;
  const isUnknown = ({ name, receiver, callee, code }: OutsideCall) =>
    !effects.changes.some((change) => change.code === code) &&
    !(
      receiver &&
      isOutsideClass(receiver, program) &&
      receiver.kind === "unknown" &&
      receiver.variable?.writes.length === 0 &&
      library.isBuiltInClass(receiver.variable.name)
    ) &&
    (callee ? !library.isBuiltInClass(name) : !library.isBuiltIn(name));
  const owner = ownerOf(walked);
  // An inherited method knows nothing of a field that the class sets up itself.
  const isOwnField =
    owner?.kind === "self" &&
    (walked.kind !== "field" ||
      (program.writesOfField(walked.name).length > 0 && inherits(owner.cls, program)));
  // Unknown code that hands out a list may keep it, and any unknown call may then reach it.
  const isHandedOut = walked.kind === "result" && !library.isBuiltIn(walked.name);
  const mayChange = ({ code, receiver, args }: OutsideCall) => {
    const isStatement =
      code.parent?.kind !== "operation" && code.parent?.kind !== "assign" && !isTest(code);
    const mayReach = isHandedOut || (isSame(receiver, owner) && !isOwnField);
    return args.some((arg) => isSame(arg, walked) || (isStatement && mayReach && isDerived(arg)));
  };
  const changesWalked = (part: Code) => {
    const object = effectOf(part) && changedObjectOf(part);
    return !!object && isSame(plainValueOf(object, program), walked);
  };
  const mayRunChange = ({ code: { args, traits }, name }: OutsideCall) =>
    !library.deferrers.has(name) &&
    [...args, traits.block].some((arg) => arg?.kind === "function" && somePart(arg, changesWalked));
  // As a node's `remove()` does, in the DOM and in the scene graphs that are modelled on it.
  const mayDetach = ({ name, receiver, args }: OutsideCall) =>
    library.viewChangers.has(name) &&
    args.length === 0 &&
    !!owner &&
    isCurrent(receiver) &&
    !classOf(receiver!, program);
  const direct =
    effects.outsideCalls.find(
      (call) => isUnknown(call) && (mayChange(call) || mayRunChange(call)),
    ) ?? effects.unfollowed.find((call) => isUnknown(call) && mayDetach(call));
  const root = rootOf(walked);
  const isLiteral = root.kind === "made" && (!root.code.className || !!root.code.type);
  const isOwnerAtHand = !owner || isLiteral || !!classOf(owner, program);
  // In Ruby, `response[name] = value` is a method of the owner, and may add to `response.headers`.
  const mayStore = library.refusesNewKeys && walked.kind === "field" && !isLiteral;
  const store = effects.changes.find(({ collection }) => mayStore && isSame(collection, owner));
  return (direct ?? store ?? (isOwnerAtHand ? undefined : handoversOf(analysis!)[0]))?.code;
}

function inherits(cls: Class, program: AnalyzedProgram): boolean {
  const isBase = (name: string | null) => !!name && !program.library.isBuiltInClass(name);
  return program
    .lineage(cls)
    .some(({ superName, mixins }) => isBase(superName) || mixins.length > 0);
}

function isTest(code: Code): boolean {
  return code.parent?.kind === "branch" && code.parent.test === code;
}

function ownerOf(collection: Term): Term | undefined {
  if (collection.kind === "slot") return ownerOf(collection.object);
  if (collection.kind === "result") return collection.operands[0];
  return collection.kind === "field" ? collection.object : undefined;
}
