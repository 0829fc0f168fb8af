// Some of the DOM's collections are views: they change when the page does, although
// no method is called on them.
import { isSame, type Term } from "../../../ir/term";
import type { Use, ViewEffect, Visit } from "../../../ir/library";
import { names, table } from "../../../ir/methods";

/** For each view, the methods of its owner that remove from it. */
const REMOVERS = table<ReadonlySet<string>>(
  ["attributes", names("removeAttribute removeAttributeNS removeAttributeNode")],
  ["childNodes children", names("removeChild remove")],
  ["options", names("remove removeChild")],
  ["rows", names("deleteRow removeChild")],
  ["cells", names("deleteCell removeChild")],
  ["cssRules rules", names("deleteRule removeRule")],
);
/** For each view, its own methods that remove from it. */
const OWN_REMOVERS = table<ReadonlySet<string>>(
  ["attributes", names("removeNamedItem removeNamedItemNS")],
  ["classList", names("remove")],
  ["style", names("removeProperty")],
  ["localStorage sessionStorage", names("removeItem")],
);
/** With the number of arguments, which tells them from a helper that gives an array. */
const SEARCHES = table<number>(
  ["getElementsByClassName getElementsByTagName getElementsByName", 1],
  ["getElementsByTagNameNS", 2],
);
/** Plain objects have fields of these names too, so the owner must show that it is an element. */
const AMBIGUOUS_VIEWS = names("children options rows cells");
const MOVERS = names("appendChild append prepend insertBefore before after");
const REPLACERS = names("replace replaceAll");
const ELEMENT_MAKERS = names("getElementById querySelector createElement closest body head");
const ELEMENT_MEMBERS = names(
  "classList innerHTML firstChild lastChild parentNode parentElement querySelector",
  "querySelectorAll getAttribute setAttribute addEventListener selectedIndex",
);

export const VIEW_CHANGERS: ReadonlySet<string> = new Set(
  [
    ...REMOVERS.values(),
    ...OWN_REMOVERS.values(),
    MOVERS,
    names("className= outerHTML= toggle replaceChild replaceWith"),
  ].flatMap((some) => [...some]),
);

export function effectOnView(use: Use, visit: Visit): ViewEffect | undefined {
  if (removes(use, visit)) return "remove-value";
  const { name, receiver, args } = use;
  const { walked } = visit;
  const view = viewName(walked);
  if (isSearch(walked))
    return MOVERS.has(name) && isSearchedTag(args[0], walked) && isInReach(use, walked)
      ? "append"
      : undefined;
  if (view === "childNodes") {
    const isBefore =
      name === "insertBefore"
        ? visit.isCurrent(args[1])
        : name === "before" && visit.isCurrent(receiver);
    const isNew = args[0]?.kind !== "slot";
    return isBefore && isNew ? "insert-at" : undefined;
  }
  const isQuery =
    view === "searchParams" || (walked.kind === "made" && walked.code.type === "entries");
  return isQuery && name === "append" && isSame(receiver, walked) ? "append" : undefined;
}

function isSearch(term: Term): boolean {
  if (term.kind !== "result" || term.code?.kind !== "call") return false;
  return !term.code.traits.callee && SEARCHES.get(term.name) === term.code.args.length;
}

function isSearchedTag(element: Term | undefined, search: Term): boolean {
  if (element?.kind !== "result" || search.kind !== "result") return false;
  return element.name === "createElement" && isSame(element.operands[1], search.operands[1]);
}

/** The new element is of the searched document, or goes straight into the searched element. */
function isInReach({ receiver, args: [element] }: Use, search: Term): boolean {
  const root = search.kind === "result" ? search.operands[0] : undefined;
  const maker = element?.kind === "result" ? element.operands[0] : undefined;
  return isSame(root, maker) || isSame(root, receiver);
}

/** An element that is swapped for another kind no longer matches the search. */
function replaces({ name, receiver, args }: Use, visit: Visit): boolean {
  const [successor] = args;
  const old =
    name === "replaceChild"
      ? args[1]
      : name === "replaceWith" || name === "outerHTML="
        ? receiver
        : null;
  const isAlike =
    isSearchedTag(successor, visit.walked) ||
    (successor?.kind === "result" && successor.name === "cloneNode");
  return visit.isCurrent(old) && !isAlike;
}

function removes(use: Use, visit: Visit): boolean {
  const { walked } = visit;
  const view = viewName(walked);
  const isAboutCurrent = visit.isDerived(use.args[0]);
  // `for…in` gives a storage's keys, and has them all before its first round.
  if (OWN_REMOVERS.get(view)?.has("removeItem") && use.args[0]?.kind === "cursor") return false;
  // A storage is known by this method, whatever it is called here.
  const isByKey = use.name === "removeItem" && use.args[0]?.kind !== "cursor";
  if (isByKey && isAboutCurrent) return isSame(use.receiver, walked);
  if (isSearch(walked))
    return detaches(use, visit) || replaces(use, visit) || dropsSearchedClass(use, visit);
  if (isSame(use.receiver, walked))
    return isAboutCurrent && !!OWN_REMOVERS.get(view)?.has(use.name);
  const removers = REMOVERS.get(view);
  if (!removers || walked.kind !== "field") return false;
  if (isSame(use.receiver, walked.object)) return isAboutCurrent && removers.has(use.name);
  if (!removers.has("removeChild")) return false;
  if (AMBIGUOUS_VIEWS.has(view) && !isElement(walked.object, visit)) {
    return (
      use.name === "removeChild" &&
      !visit.isDefined(use.name) &&
      isParentOfCurrent(use.receiver, visit) &&
      detaches(use, visit)
    );
  }
  return detaches(use, visit) || (MOVERS.has(use.name) && visit.isCurrent(use.args[0]));
}

function viewName(walked: Term): string {
  if (walked.kind === "unknown") return walked.variable?.name ?? "";
  return walked.kind === "field" || walked.kind === "result" ? walked.name : "";
}

function isElement(owner: Term, visit: Visit): boolean {
  return ELEMENT_MAKERS.has(viewName(owner)) || visit.hasMember(owner, ELEMENT_MEMBERS);
}

function isParentOfCurrent(receiver: Term | null, visit: Visit): boolean {
  if (receiver?.kind !== "field") return false;
  const isSibling = receiver.object.kind === "slot" && isSame(receiver.object.object, visit.walked);
  return visit.isCurrent(receiver.object) || (isSibling && receiver.name === "parentNode");
}

function detaches({ name, receiver, args }: Use, visit: Visit): boolean {
  if (name === "removeChild") return visit.isCurrent(args[0]);
  return name === "remove" && args.length === 0 && visit.isCurrent(receiver);
}

/** `marked[i].classList.remove("marked")`, where the view is of that very class. */
function dropsSearchedClass({ name, receiver, args }: Use, visit: Visit): boolean {
  const { walked } = visit;
  if (walked.kind !== "result" || walked.name !== "getElementsByClassName") return false;
  const searched = walked.operands.at(-1);
  if (name === "className=" && visit.isCurrent(receiver)) {
    const [classes] = args;
    if (searched?.kind !== "constant") return false;
    if (classes?.kind === "result" && REPLACERS.has(classes.name)) {
      const [, cut] = classes.operands;
      return cut?.kind === "constant" && String(cut.value).trim() === searched.value;
    }
    if (classes?.kind !== "constant") return false;
    return !String(classes.value).split(/\s+/).includes(String(searched.value));
  }
  const isClassList = receiver?.kind === "field" && receiver.name === "classList";
  const drops = name === "remove" || name === "toggle";
  const named = name === "remove" ? args : args.slice(0, 1);
  const isSearched = named.some((arg) => isSame(arg, searched));
  return isClassList && visit.isCurrent(receiver.object) && drops && isSearched;
}
