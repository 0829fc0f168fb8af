// The fixes that make a loop walk a copy: as it is, or sorted.
import { insert, replace } from "../../../fixes/layout";
import { isPath } from "../../../fixes/loop/code";
import { repeatedRemovals } from "../../../fixes/loop/removals";
import type { Rewrite } from "../../../fixes/repair";
import type { TextEdit } from "../../../source/file";
import { MUTATORS } from "../library";
import { unwrap } from "../syntax/tree";
import type { CallbackHead, Loop } from "./head";
import { copyNameOf, keepAlias, redirect } from "./redirect";
import { declare, extendBody, hostOf, surround } from "./statements";

export function walkCopy(loop: Loop): Rewrite[] {
  const { model, script, head, collection } = loop;
  if (head.form === "counted" && !model.indexUses.some(({ role }) => role === "element")) return [];
  const title = `Walk a copy of ${model.name}`;
  const isKeyed = model.walked === "keyed";
  if (isKeyed && head.form === "callback") return copyOfEntries(loop, head, title);
  if (isKeyed && head.form === "for-of" && head.node.right !== collection) {
    const view = head.node.right;
    const edits = redirect(
      { ...loop, collection: view },
      copyNameOf(loop),
      `[...${script.textOf(view)}]`,
    );
    return edits ? [{ title, edits }] : [];
  }
  const [copying, checks] = [redirect(loop, copyNameOf(loop), copyOf(loop)), checksOf(loop)];
  if (!copying || !checks) return [];
  const edits = [...copying, ...checks];
  const guard = guardOf(loop);
  if (!guard) return [{ title, edits }];
  return [
    { title, edits },
    {
      title: `${title}, passing over what was removed`,
      edits: [...extendBody(script, head.body, [guard], []), ...edits],
      reading: "live",
    },
  ];
}

/** Removing the highest slot first leaves every lower index true. */
export function topDown(loop: Loop): Rewrite[] {
  const { model, script, list } = loop;
  if (model.head.stride !== 1) return [];
  const sorts = script.isOldStyle
    ? [`${operandOf(loop)}.slice().sort(function (a, b) { return b - a; })`]
    : [`[...${list}].sort((a, b) => b - a)`, `[...new Set(${list})].sort((a, b) => b - a)`];
  return sorts.flatMap((sorted) => {
    const edits = redirect(loop, "descending", sorted);
    return edits ? [{ title: "Remove from the highest index down", edits }] : [];
  });
}

export function copyOf(loop: Loop): string {
  const { model, script, head, list } = loop;
  if (model.walked === "keyed") return `[...${list}]`;
  const callee = head.form === "callback" ? unwrap(head.node.callee) : null;
  const isOptional = callee?.type === "MemberExpression" && callee.optional;
  // The DOM's collections have no `slice`, and cannot be spread under every TypeScript target.
  const isArray = MUTATORS.has(model.changeName ?? "");
  if (!isArray) return `Array.from(${list}${isOptional || list.includes("?.") ? " ?? []" : ""})`;
  // A library's walk takes a missing list for an empty one.
  if (head.form === "callback" && !head.isMethod && head.isForEffect)
    return `(${operandOf(loop)} || []).slice()`;
  // Unlike a spread, `slice` keeps the holes that `forEach` and `for…in` pass over.
  const keepsHoles = head.form === "callback" || head.form === "for-in";
  if (!keepsHoles && !script.isOldStyle) return `[...${list}]`;
  return `${operandOf(loop)}${isOptional ? "?." : "."}slice()`;
}

function operandOf({ collection, list }: Loop): string {
  const bindsTightly = /^(Identifier|(Member|Call|This)Expression|TSNonNull)/.test(collection.type);
  return bindsTightly ? list : `(${list})`;
}

/** `indexOf` gives -1 for an element that is gone, and `splice` would then take the last one. */
function checksOf({ model, script, list }: Loop): TextEdit[] | null {
  const checks = repeatedRemovals(model).map(({ code }) => {
    const statement = script.statementAt(code);
    const parent = script.parentOf(statement);
    const hasElse = parent.type === "IfStatement" && parent.alternate;
    const isAlone = statement.type === "ExpressionStatement" && statement.start === code.start;
    const { element } = model.head;
    if (!element || !isAlone || hasElse) return null;
    return insert(statement.start, `if (${list}.includes(${element.name})) `);
  });
  return checks.includes(null) ? null : checks.filter((each) => each !== null);
}

/** A copy still holds an element that was removed before its turn, which the loop did not visit. */
function guardOf({ model, head, list }: Loop): string | null {
  if (head.element?.type !== "Identifier" || !isPath(model.collection)) return null;
  const isCallback = head.form === "callback";
  if (isCallback && (!head.isForEffect || head.body.type !== "BlockStatement")) return null;
  const has = `${list}.${model.walked === "keyed" ? "has" : "includes"}`;
  return `if (!${has}(${head.element.name})) ${isCallback ? "return" : "continue"}`;
}

/** `forEach` of a Map, a Set or URLSearchParams gives a value and its key; an array's does not. */
function copyOfEntries(loop: Loop, head: CallbackHead, title: string): Rewrite[] {
  const { model, script, collection, list } = loop;
  const { element, index, callback } = head;
  if (!callback || !isPath(model.collection)) return [];
  if (!element || !index) {
    const edits = redirect(loop, copyNameOf(loop), `[...${list}.values()]`);
    return edits ? [{ title, edits }] : [];
  }
  const host = hostOf(script, head);
  if (!host || element.type !== "Identifier" || index.type !== "Identifier") return [];
  const copy = script.layout.freshName(copyNameOf(loop));
  const entry = model.head.element?.isRead ? `[${index.name}, ${element.name}]` : `[${index.name}]`;
  const edits = [
    ...surround(script, host, [declare(script, "const", `${copy} = [...${list}.entries()]`)], []),
    replace(collection, copy),
    replace({ start: element.start, end: callback.params.at(-1)!.end }, entry),
    ...keepAlias(loop).slice(1),
  ];
  return [{ title, edits }];
}
