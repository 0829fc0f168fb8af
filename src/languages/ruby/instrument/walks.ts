// Loops over Ruby's own iterators: `a.each { }`, `a.map.with_index(1) { }`, `for x in a`.
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { argumentsOf, asCall, isConditionalLoop, isPlainArgument, nodesIn, words } from "./nodes";
import { type Program, RECORDER } from "./program";
import { handCounterIn, rolesIn, yieldedBy } from "./roles";
import { beginRounds, type BlockLoop, bodyOf, encloseLoop, finisherOf, headOf } from "./rounds";

/** Methods that give an enumerator when they have no block. */
const ENUMERATING = `each each_entry each_pair each_key each_value each_index each_with_index each_char
  each_with_object with_index with_object reverse_each cycle each_slice each_cons combination map
  collect flat_map collect_concat select filter find_all filter_map reject find detect find_index
  index rindex take_while drop_while partition group_by sort_by min_by max_by minmax_by map! collect!
  sort_by! reject! select! filter! delete_if keep_if transform_values transform_values!
  transform_keys`;
export const ITERATORS = words(
  `${ENUMERATING} any? all? none? one? count sum inject reduce to_h uniq zip grep grep_v`,
);
const LINKS = words(`${ENUMERATING} lazy to_enum enum_for`);
const ADAPTORS = words("each each_with_index with_index each_with_object with_object");
const HAND_DRIVEN = words(`each each_entry each_pair each_key each_value each_index each_with_index
  reverse_each cycle to_enum enum_for`);
const STAYS_LAZY =
  words(`map collect flat_map collect_concat select filter find_all filter_map reject
  grep grep_v take take_while drop drop_while zip uniq compact with_index each_with_index lazy`);
const COUNTS = words(
  "times upto downto step loop each_line each_byte each_grapheme_cluster scan chars lines",
);
const SIZED = words("each_slice each_cons combination");

/** The method of the run that is shown the argument. */
const TAKES_ARGUMENT = new Map([
  ["zip", "beside"],
  ["grep", "pattern"],
  ["grep_v", "pattern"],
]);

/** The names are those of `LIST_RUNS` in the probe. */
const MOTIONS = new Map([
  ["reverse_each", "down"],
  ["rindex", "down"],
  ["cycle", "cycle"],
  ["each_cons", "windows"],
  ["each_slice", "slices"],
  ["combination", "combinations"],
  ["zip", "zip"],
  ["grep", "matching"],
  ["grep_v", "not_matching"],
  ...[...words("reject! select! filter! delete_if keep_if")].map(
    (name) => [name, "compacting"] as const,
  ),
]);

/** A loop whose body is written in place, and has run by the time that the loop gives its value. */
export function hasRounds(node: Node): boolean {
  if (!(node instanceof prism.CallNode))
    return isConditionalLoop(node) || node instanceof prism.ForNode;
  const isLazy = (call: Node | null): boolean =>
    call instanceof prism.CallNode && (call.name === "lazy" || isLazy(call.receiver));
  const isForced = !STAYS_LAZY.has(node.name) || !isLazy(node.receiver);
  return (
    node.block instanceof prism.BlockNode &&
    (ITERATORS.has(node.name) || COUNTS.has(node.name)) &&
    isForced
  );
}

export function instrumentWalk(program: Program, call: prism.CallNode): void {
  if (!call.block || !ITERATORS.has(call.name)) return;
  const links = chainEndingIn(call);
  const motion = motionOf(links);
  if (!motion) return;
  const root = links[0]!;
  const isLazy = links.some(({ name }) => name === "lazy");
  const finisher = isLazy
    ? "finish_if_at_end"
    : finisherOf((ADAPTORS.has(call.name) ? root : call).name);
  const label = links.map(({ name }) => name).join(".");
  const extent = isLazy ? endOfLazyChain(program, call) : call;
  const run = addWalk(program, call, {
    links,
    subject: root.receiver,
    label,
    motion,
    finisher,
    extent,
  });

  for (const link of links) {
    const [argument] = argumentsOf(link);
    if (argument && SIZED.has(link.name)) program.wrap(argument, `${run}.width(`, ")");
    const method = TAKES_ARGUMENT.get(link.name);
    if (argument && method && isPlainArgument(argument)) {
      program.wrap(argument, `${run}.${method}(`, ")");
    }
  }
}

export function instrumentFor(program: Program, loop: prism.ForNode): void {
  const links = asLink(loop.collection) ? chainEndingIn(asLink(loop.collection)!) : [];
  const motion = motionOf(links);
  if (motion !== "up" && motion !== "down") return;
  const subject = links[0] ? links[0].receiver : loop.collection;
  addWalk(program, loop, {
    links,
    subject,
    label: "for…in",
    motion,
    finisher: "finish",
    extent: loop,
  });
}

/** An enumerator that is kept, to be advanced with `next`. */
export function instrumentEnumerator(program: Program, call: prism.CallNode): void {
  const links = asLink(call) ? chainEndingIn(call) : [];
  const [root, ...adaptors] = links;
  if (!root || !HAND_DRIVEN.has(root.name) || !adaptors.every(({ name }) => ADAPTORS.has(name)))
    return;
  const parent = program.parentOf(call);
  const isChained = parent instanceof prism.CallNode && parent.receiver === call;
  if (isChained || parent instanceof prism.ForNode) return;
  const collection = program.nameOf(root.receiver);
  const site = program.addSite(call, { label: program.nameOf(call), collection });
  const label = links.map(({ name }) => name).join(".");
  const rest = `${site},${program.hold(root.receiver)},"${label}.next",:${motionOf([root])}`;
  program.wrap(call, `${RECORDER}.enumerator(`, `,${rest})`);
}

interface Walk {
  readonly links: readonly prism.CallNode[];
  readonly subject: Node | null;
  readonly label: string;
  readonly motion: string;
  readonly finisher: string;
  /** The expression at whose end the walk is over. */
  readonly extent: Node;
}

function addWalk(program: Program, loop: BlockLoop, walk: Walk): string {
  const { links, subject, label, motion, finisher, extent } = walk;
  const collection = program.nameOf(subject);
  const yielded = yieldedBy(links, "element");
  const roles = rolesIn(program, loop, yielded);
  const block = loop instanceof prism.CallNode ? loop.block : loop;
  const given =
    block instanceof prism.BlockNode
      ? block.parameters
      : loop instanceof prism.ForNode
        ? loop.index
        : null;
  const parameters = nodesIn(given).flatMap((node) => program.variables.of(node) ?? []);
  const hasPlainParameters =
    !(block instanceof prism.BlockArgumentNode) && (!given || parameters.length > 0);
  const ignoresElement =
    hasPlainParameters &&
    !nodesIn(bodyOf(loop)).some((node) => parameters.includes(program.variables.of(node)!));
  const site = program.addSite(loop, {
    label: loop instanceof prism.ForNode ? `for … in ${collection}` : `${collection}.${label}`,
    collection,
    head: headOf(program, loop),
    ...((motion === "windows" || motion === "slices") && { takesGroups: true }),
    ...(ignoresElement && {
      ignoresElement,
      onlyCounts: parameters.every(({ name }) => name.startsWith("_")),
    }),
  });
  const run = program.newLocal();
  const details = `,${site},"${label}",:${links[0]?.name ?? "each"},:${motion})`;
  if (!subject || subject instanceof prism.SelfNode) {
    encloseLoop(program, extent, {
      run,
      finisher,
      start: `${run}=${RECORDER}.walk(self${details}`,
    });
  } else {
    const held = program.newLocal();
    encloseLoop(program, extent, { run, finisher });
    program.wrap(subject, `${run}=${RECORDER}.walk(${held}=`, `${details};${held}`);
  }
  beginRounds(program, loop, run, `${run}.visit`, links.length === 1 && yielded === "element");
  const counter = motion === "up" ? handCounterIn(program, loop) : undefined;
  program.loops.set(loop, {
    site,
    run,
    body: bodyOf(loop),
    collection: subject,
    ...counter,
    ...roles,
  });
  return run;
}

/** The calls that hand an enumerator on to `call`, first to last. */
export function chainEndingIn(call: prism.CallNode): prism.CallNode[] {
  // Only an enumerator has these two, so a bare name ahead of them is no reader of a field.
  const previous = asLink(call.receiver, /^with_(index|object)$/.test(call.name));
  return previous ? [...chainEndingIn(previous), call] : [call];
}

function asLink(node: Node | null, mayBeBare = false): prism.CallNode | undefined {
  const call = asCall(node, LINKS);
  if (!call || call.block || (call.isVariableCall() && !mayBeBare)) return undefined;
  const count = argumentsOf(call).length;
  const takesArgument = SIZED.has(call.name) || /with_|cycle/.test(call.name);
  return count === 0 || takesArgument ? call : undefined;
}

/** Nothing where the links move the cursor in more ways than one, or in an unknown way. */
function motionOf(links: readonly prism.CallNode[]): string | undefined {
  const moving = links.filter((link) => ownMotionOf(link));
  const [link] = moving;
  if (!link) return "up";
  const sizes = argumentsOf(link);
  const lacksSize = SIZED.has(link.name) && !(sizes.length === 1 && isPlainArgument(sizes[0]!));
  if (moving.length > 1 || lacksSize) return undefined;
  if (link === links[0]) return ownMotionOf(link);
  // On an enumerator, these two first gather all that it yields.
  if (link.name === "reverse_each") return "down_a_copy";
  return link.name === "cycle" ? undefined : ownMotionOf(link);
}

function ownMotionOf(link: prism.CallNode): string | undefined {
  const isFold = link.name === "inject" || link.name === "reduce";
  return isFold && argumentsOf(link).length === 0 ? "after_first" : MOTIONS.get(link.name);
}

/** A lazy block runs only when a later call in the chain asks for values. */
function endOfLazyChain(program: Program, call: prism.CallNode): prism.CallNode {
  const parent = program.parentOf(call);
  const goesOn =
    STAYS_LAZY.has(call.name) && parent instanceof prism.CallNode && parent.receiver === call;
  return goesOn ? endOfLazyChain(program, parent) : call;
}
