// What QuickJS cannot read: types, JSX and decorators. They go after the probes are in, so that
// every site is a span of the user's own text. Decorators are left out of the run.
import type { AnyNode } from "acorn";
import { transform, type Transform } from "sucrase";
import type { Dialect } from "../../../source/file";
import { ParseError } from "../../../source/parse-error";
import { ASSIGNED_FIELDS, assignFields } from "./class-fields";
import type { Context } from "./context";
import { lowerAlias, lowerNamespace } from "./namespaces";
import { lowerUsing } from "./using";

/** Deals with what sucrase would leave in, drop or get wrong. */
export function lowerExtension(context: Context, node: AnyNode): void {
  const { source, edits } = context;
  const type: string = node.type;
  if (type === "Decorator") edits.erase(node);
  else if (node.type === "ClassBody" && source.text.endsWith(ASSIGNED_FIELDS))
    assignFields(context, node);
  else if (type === "TSModuleDeclaration") lowerNamespace(context, node);
  else if (type === "TSImportEqualsDeclaration") lowerAlias(context, node);
  else if (
    type === "TSTypeAssertion" &&
    source.parentOf(node)?.type === "ArrowFunctionExpression"
  ) {
    // Without its type, `() => <T>{ … }` would have a block for a body.
    edits.wrap(node, "(", ")");
  } else if ("accessor" in node && node.accessor && "key" in node) {
    const start = source.text.lastIndexOf("accessor", (node.key as AnyNode).start - 1);
    edits.erase({ start, end: start + "accessor".length });
  }
}

export function toRunnable(code: string, dialect: Dialect, isExtended: boolean): string {
  return lowerUsing(isExtended ? toPlainJavaScript(code, dialect) : code);
}

function toPlainJavaScript(code: string, dialect: Dialect): string {
  const transforms: Transform[] = dialect === "ts" ? ["typescript"] : ["typescript", "jsx"];
  try {
    return transform(code, {
      transforms,
      disableESTransforms: true,
      jsxPragma: "__iiElement",
      jsxFragmentPragma: "__iiFragment",
      production: true,
    }).code;
  } catch (error) {
    const { message } = error as Error;
    throw new ParseError(
      `The types could not be removed: ${message.replace(/ \(\d+:\d+\)$/, "")}`,
      0,
    );
  }
}
