// For an old target, TypeScript compiles class fields to assignments in the constructor. Two things
// then differ from standard fields: one with no value does nothing, and the others come after the
// parameter properties, which they may read.
import type { AnyNode, ClassBody, MethodDefinition, PropertyDefinition } from "acorn";
import type { Context } from "./context";

/** Ends a snippet whose class fields are compiled in that way. */
export const ASSIGNED_FIELDS = "\n// useDefineForClassFields: false\n";

type Field = PropertyDefinition & {
  readonly declare?: boolean;
  readonly abstract?: boolean;
  readonly typeAnnotation?: AnyNode;
};

/** Each field that differs becomes a private method, so that its modifiers and lines can stay. */
export function assignFields({ source, edits }: Context, { body }: ClassBody): void {
  const constructor = body.find(
    (member): member is MethodDefinition =>
      member.type === "MethodDefinition" && member.kind === "constructor" && !!member.value.body,
  );
  const hasParameterProperty = constructor?.value.params.some(
    ({ type }) => (type as string) === "TSParameterProperty",
  );
  let calls = "";
  for (const [at, member] of body.entries()) {
    if (member.type !== "PropertyDefinition") continue;
    const { key, value, computed, declare, abstract, typeAnnotation } = member as Field;
    if (computed || declare || abstract) continue;
    const [method, name] = [`#__iiField${at}`, source.text.slice(key.start, key.end)];
    const isPrivate = key.type === "PrivateIdentifier";
    if (!value && !isPrivate) edits.erase({ start: key.start, end: member.end }, `${method}() {}`);
    if (!value || member.static || !hasParameterProperty) continue;
    const sign = source.text.indexOf("=", (typeAnnotation ?? key).end);
    const target = key.type === "Literal" ? `this[${name}]` : `this.${name}`;
    edits.erase(
      { start: key.start, end: sign },
      `${isPrivate ? `${name}; ` : ""}${method}() { ${target}`,
    );
    edits.wrap(member, "", " }");
    calls += ` this.${method}();`;
  }
  if (calls === "") return;
  const block = constructor!.value.body;
  const superCall = block.body.find(
    (each) =>
      each.type === "ExpressionStatement" &&
      each.expression.type === "CallExpression" &&
      each.expression.callee.type === "Super",
  );
  edits.wrap(superCall ?? { start: block.start, end: block.start + 1 }, "", `;${calls}`);
}
