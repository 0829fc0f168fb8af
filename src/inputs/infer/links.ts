// Which of the lists that a round changes are the one that it walks, reached another way.
import { counterOf } from "../../analysis/loops/counter";
import { type Target, targetsOf } from "../../analysis/loops/targets";
import { valueIn } from "../expr";
import type { Value } from "../value";
import type { Reading, Walk } from "./reading";

/** Two inputs that are one object, as a child's `parent` is its owner. */
export interface Link {
  readonly from: Value;
  readonly to: Value;
  /** The program itself shows that the two are one. */
  readonly isCertain: boolean;
}

/** With `supposes`, also the links that are only plausible. */
export function linksOf(walked: Value, walk: Walk, reading: Reading, supposes: boolean): Link[] {
  const { program } = reading.entry;
  const { element } = walked;
  const targets = targetsOf(walk.loop, program);
  const changes = reading.changes.filter(({ walks }) => walks.includes(walk));
  // A loop that drains its list can only end if the list is that one.
  const isDrain = walk.loop.drive.by === "test" && !counterOf(program, walk.loop);
  const isMoved = changes.some(({ added }) => added.includes(element!));
  return changes.flatMap(({ collection, removes, code }) => {
    const changed = valueIn(collection);
    if (!removes || !element || !changed || changed === walked || isCutShort(changed)) return [];
    const target = targets.find(({ change }) => change.code === code);
    if (!changed.parent?.lineage.includes(element))
      return supposes ? namesakeLink(changed, walked, target) : [];
    const isCertain = isDrain || !!target?.isCertain;
    const [from, to] = outermostAlike(changed, walked);
    const isOwnField = holderOf(changed) === element;
    // A function that adopts elements, with an owner or without, mostly gets a list of new ones.
    const adopts = isMoved && changed.lineage.some(({ isTested }) => isTested);
    const mayBeOwners = walked.step === "result" || (walked.step === "root" && !adopts);
    const isPlausible =
      to !== walked || (isOwnField ? memberOf(from).name !== memberOf(walked).name : mayBeOwners);
    const isOtherClass = from.cls && to.cls && !program.areRelated(from.cls, to.cls);
    if (isOtherClass || (isOwnField && from.isWalked)) return [];
    return isCertain || (supposes && isPlausible) ? { from, to, isCertain } : [];
  });
}

/** `game.snakes`, in a round over `this.snakes`, where the analysis cannot tell them apart. */
function namesakeLink(from: Value, to: Value, target: Target | undefined): Link[] {
  const isNamesake = !!from.parent && memberOf(from).name === memberOf(to).name;
  return target && isNamesake ? [{ from, to, isCertain: false }] : [];
}

/** For `child.parent.children` and `node.children`, it is `child.parent` that is `node`. */
function outermostAlike(from: Value, walked: Value): [from: Value, to: Value] {
  let to = walked;
  while (
    from.parent &&
    to.parent &&
    holderOf(from) !== walked.element &&
    memberOf(from).step === memberOf(to).step &&
    memberOf(from).name === memberOf(to).name
  )
    [from, to] = [holderOf(from)!, holderOf(to)!];
  return [from, to];
}

/** What a reader gives counts as the field of that name. */
function memberOf(value: Value): Value {
  return value.step === "result" && value.parent!.step === "field" ? value.parent! : value;
}

function holderOf(value: Value): Value | undefined {
  return memberOf(value).parent;
}

/** It was met only deep in a recursion. */
function isCutShort({ lineage }: Value): boolean {
  return lineage.filter(({ step }) => step === "element").some(({ level }) => level > 0);
}
