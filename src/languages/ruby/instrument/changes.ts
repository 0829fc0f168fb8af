// Marks the calls that may change a collection. The probe's hooks see the change itself; the mark,
// made just before the call, tells them its site.
import type { Site } from "../../../trace/site";
import { MUTATORS } from "../library";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { REMOVALS } from "./cursor-collection";
import type { Indices } from "./indices";
import { argumentsOf, type IndexWrite, isImmutableLiteral, isPlainArgument, words } from "./nodes";
import { type Program, RECORDER } from "./program";
import { innermostLoopOf } from "./rounds";
import { isBranching } from "./steps";
import { isVerbatim, outlivesRound } from "./stored-values";

const OTHER_MUTATORS = words("[]= subtract delete? transform_keys! rehash compare_by_identity");
const SHIFTS = words("shift unshift prepend insert delete delete_at slice!");
const STORES_EACH_ARGUMENT = words("<< push append unshift prepend add add?");
const STORES_LAST_ARGUMENT = words("[]= store insert");
const STORES_CONTENTS = words("concat");

export function instrumentChange(program: Program, indices: Indices, call: prism.CallNode): void {
  const { name, receiver } = call;
  if (!MUTATORS.has(name) && !OTHER_MUTATORS.has(name)) return;
  if (program.loops.has(call) || (receiver && isImmutableLiteral(receiver))) return;
  const values = argumentsOf(call);
  const stored = storedBy(call);
  const buffers = STORES_CONTENTS.has(name)
    ? []
    : stored.filter((value) => outlivesRound(program, value));
  const position =
    REMOVALS.has(name) && values[0] && isPlainArgument(values[0]) ? values[0] : undefined;
  const source = position && indices.sourceOf(position);
  const index = indices.drainOf(call) ?? source;
  const site = program.addSite(call, {
    label: labelOf(program, call),
    collection: program.nameOf(receiver),
    ...(index && { index }),
    ...(name === "pop" && values.length === 0 && useOfPop(program, call)),
    ...(source && indices.repeats(call, position) && { repeats: true }),
    ...(stored.length > 0 &&
      stored.every((value) => isVerbatim(program, value)) && { verbatim: true }),
    ...(buffers.length > 0 && { outlivesRound: true }),
  });

  const target = program.hold(receiver);
  const kind = SHIFTS.has(name) ? "shift_" : "";
  const mark = `${RECORDER}.${kind}at(${site},${target},`;
  const last = lastValueOf(values);
  if (last) wrapValue(program, last, mark, ")");
  else if (target === "self") program.wrap(call, `${mark}nil);`, "");
  else program.wrap(receiver!, `${RECORDER}.${kind}on(${site},`, ")");
  for (const buffer of buffers) watch(program, target, buffer);
  if (source) indices.watchForMiss(call, position, site);
}

function useOfPop(program: Program, call: prism.CallNode): Pick<Site, "unguardedPop"> {
  for (const ancestor of program.ancestorsOf(call)) {
    if (
      isBranching(ancestor) ||
      ancestor instanceof prism.AndNode ||
      ancestor instanceof prism.OrNode
    )
      return {};
    if (ancestor === innermostLoopOf(program, call)) break;
  }
  const isStatement = program.parentOf(call) instanceof prism.StatementsNode;
  return { unguardedPop: isStatement ? "dropped" : "used" };
}

/** `counts[key] += 1`, `rows[y] ||= []` */
export function instrumentIndexWrite(program: Program, indices: Indices, write: IndexWrite): void {
  const { receiver, value } = write;
  const collection = program.nameOf(receiver);
  const isStoredAsIs = !(write instanceof prism.IndexOperatorWriteNode);
  const isBuffer = isStoredAsIs && outlivesRound(program, value);
  const operator = program.parsed.textOf(
    isStoredAsIs ? write.operatorLoc : write.binaryOperatorLoc,
  );
  const site = program.addSite(write, {
    label: `${slotName(program, write)} ${operator} …`,
    collection,
    ...(isBuffer && { outlivesRound: true }),
  });
  const target = program.hold(receiver);
  wrapValue(program, value, `${RECORDER}.at(${site},${target},`, ")");
  if (isBuffer) watch(program, target, value);

  const [position, ...others] = argumentsOf(write);
  const index = !isStoredAsIs && position && others.length === 0 && indices.sourceOf(position);
  if (!index) return;
  const label = slotName(program, write);
  indices.watchForMiss(write, position, program.addSite(write, { label, collection, index }));
}

/** `a[i], a[j] = a[j], a[i]`, where all the stores come after the last value. */
export function instrumentMultipleWrite(program: Program, write: prism.MultiWriteNode): void {
  const targets = [...write.lefts, ...write.rights].filter(
    (node) => node instanceof prism.IndexTargetNode,
  );
  if (targets.length === 0) return;
  const values = write.value instanceof prism.ArrayNode ? write.value.elements : [write.value];
  const verbatim = values.every((value) => isVerbatim(program, value));
  const sites = targets.map((target) =>
    program.addSite(write, {
      label: `${slotName(program, target)} = …`,
      collection: program.nameOf(target.receiver),
      ...(verbatim && { verbatim }),
    }),
  );
  const held = targets.map(({ receiver }) => program.hold(receiver));
  wrapValue(program, write.value, `${RECORDER}.at_each([${sites.join()}],[${held.join()}],`, ")");
}

function watch(program: Program, target: string, value: Node): void {
  const method = program.variables.readBy(value)?.isParameter ? "watch_parameter" : "watch";
  program.wrap(value, `${RECORDER}.${method}(${target},`, ")");
}

function storedBy(call: prism.CallNode): readonly Node[] {
  const values = argumentsOf(call);
  if (STORES_EACH_ARGUMENT.has(call.name) || STORES_CONTENTS.has(call.name)) return values;
  return STORES_LAST_ARGUMENT.has(call.name) ? values.slice(-1) : [];
}

/** The expression among the arguments that is evaluated last, if it has text of its own. */
function lastValueOf(values: readonly Node[]): Node | undefined {
  const last = values.at(-1);
  if (last instanceof prism.SplatNode) return last.expression ?? undefined;
  if (!(last instanceof prism.KeywordHashNode))
    return last instanceof prism.ForwardingArgumentsNode ? undefined : last;
  const { value } = last.elements.at(-1) as prism.AssocNode | prism.AssocSplatNode;
  return value && !(value instanceof prism.ImplicitNode) ? value : undefined;
}

/** The right side of an assignment may be a list without brackets. */
function wrapValue(program: Program, value: Node, before: string, after: string): void {
  const list = value instanceof prism.RescueModifierNode ? value.expression : value;
  program.wrap(value, before, after);
  if (list instanceof prism.ArrayNode && !list.openingLoc) {
    program.insertions.wrap(program.parsed.spanOf(list), "[", "]");
  }
}

function labelOf(program: Program, call: prism.CallNode): string {
  const receiver = program.nameOf(call.receiver);
  if (call.name === "<<") return `${receiver} << …`;
  if (call.name === "[]=") return `${slotName(program, call, -1)} = …`;
  return `${call.receiver ? `${receiver}.` : ""}${call.name}${call.arguments_ ? "(…)" : ""}`;
}

function slotName(
  program: Program,
  node: prism.CallNode | IndexWrite | prism.IndexTargetNode,
  end?: number,
) {
  const keys = argumentsOf(node).slice(0, end);
  return `${program.nameOf(node.receiver)}[${keys.map((key) => program.nameOf(key)).join(", ")}]`;
}
