// Tells React's state and props from other arrays.
import type { AnyNode } from "acorn";
import { ancestorsOf, findAll, isPath, isSamePath, valueOf } from "../../../fixes/loop/code";
import { SPREAD } from "../../../ir/build";
import type { Code, Func } from "../../../ir/code";
import { SELF } from "../../../ir/scope";
import { functionOf, numberIn } from "../../../ir/tree";
import { contains } from "../../../source/file";
import type { Loop } from "./head";
import { findNodes } from "./script";

/** How a filtered copy gets to React: in place of later uses of the array, or else by its setter. */
interface HandOver {
  readonly uses: readonly Code[];
  readonly setter: string | null;
}

/** Null where the loop walks no state and no prop, or nothing would take the copy. */
export function handOverOf(loop: Loop, statement: AnyNode): HandOver | null {
  const { model, script } = loop;
  const origin = originOf(model.collection);
  const setter = setterOf(origin);
  if (!setter && !isProp(loop, origin)) return null;
  const home = functionOf(model.head.loop);
  const uses = findAll(home, (code) => code.start >= statement.end && code.kind !== "sequence")
    .filter((code) => isPath(code) && isSamePath(code, model.collection))
    // A copy that was made only to give React a new array is needless now.
    .map((use) => (use.parent?.kind === "call" && use.parent.name === SPREAD ? use.parent : use));
  if (uses.length === 0) {
    // A setter that runs as the component renders would make it render without end.
    return setter && functionOf(origin) !== home ? { uses, setter } : null;
  }
  const isHandedOn = (use: Code) => {
    const user = ancestorsOf(use).find(({ kind }) => kind !== "fresh");
    return user?.kind === "call" && user.receiver !== use;
  };
  const isInReach = uses.every((use) => contains(script.parentOf(statement), use));
  return isInReach && uses.some(isHandedOn) ? { uses, setter: null } : null;
}

function originOf(code: Code, aliasesLeft = 4): Code {
  const value = valueOf(code);
  return value.kind === "name" && aliasesLeft > 0 ? originOf(value, aliasesLeft - 1) : value;
}

/** The `setItems` of `const [items, setItems] = useState(…)`. */
function setterOf(origin: Code): string | null {
  const hook = origin.kind === "slot" && numberIn(origin.index) === 0 && valueOf(origin.object);
  if (!hook || hook.kind !== "call" || hook.name !== "useState") return null;
  const pattern = origin.parent?.parent;
  const second = pattern?.kind === "sequence" ? pattern.items[2] : undefined;
  return second?.kind === "assign" && second.target.kind === "name" ? second.target.name : null;
}

/** A field of `this.props` or `this.state`, or of a component's first parameter. */
function isProp({ script }: Loop, origin: Code): boolean {
  if (origin.kind !== "field") return false;
  const holder = originOf(origin.object);
  const hasMarkup = (node: AnyNode) => findNodes(node, ({ type }) => /^JSX/.test(type)).length > 0;
  if (holder.kind === "field") {
    const isOwn = holder.object.kind === "name" && holder.object.name === SELF;
    return isOwn && /^(props|state)$/.test(holder.name) && hasMarkup(script.program);
  }
  const given = holder.kind === "name" ? holder.variable?.writes[0]?.value : undefined;
  const component: Func | undefined = given && functionOf(given);
  return given?.kind === "argument" && given.position === 0 && hasMarkup(script.nodeAt(component!));
}
