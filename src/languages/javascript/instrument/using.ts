// QuickJS has no `using`. Each scope that declares one gets a stack of resources, and a `try` that
// disposes of it on every way out. No line moves.
import type { AnyNode, VariableDeclaration } from "acorn";
import { applyEdits, type TextEdit } from "../../../source/file";
import { parseScript } from "../syntax/parse";
import { walk } from "../syntax/tree";

const MAY_DECLARE = /\busing\s+[\w$]/;

/** Takes and gives plain JavaScript. */
export function lowerUsing(code: string): string {
  if (!MAY_DECLARE.test(code)) return code;
  const opening: TextEdit[] = [];
  const closing: TextEdit[] = [];
  const wrap = (start: number, end: number, [before, after]: readonly [string, string]) => {
    opening.push({ start, end: start, text: before });
    // Inner nodes come later, and must close first.
    closing.unshift({ start: end, end, text: after });
  };
  const toConst = ({ start, declarations }: VariableDeclaration) => {
    const end = start + code.slice(start, declarations[0]!.start).trimEnd().length;
    opening.push({ start, end, text: "const" });
  };
  const register = (declaration: VariableDeclaration) => {
    toConst(declaration);
    for (const { init } of declaration.declarations)
      wrap(init!.start, init!.end, [`${useOf(declaration)}(`, ")"]);
  };
  walk(parseScript(code, "js").program, (node) => {
    if (node.type === "ForOfStatement" && isUsing(node.left)) {
      const [before, after] = guardFor([node.left]);
      const name = code.slice(node.left.declarations[0]!.start, node.left.end);
      toConst(node.left);
      wrap(node.body.start, node.body.end, [
        `{ ${before} ${useOf(node.left)}(${name}); `,
        `${after} }`,
      ]);
    }
    const loop = unlabelled(node);
    if (loop.type === "ForStatement" && isUsing(loop.init) && !guarded.has(loop)) {
      const [before, after] = guardFor([loop.init]);
      guarded.add(loop);
      wrap(node.start, node.end, [`{ ${before} `, `${after} }`]);
      register(loop.init);
    }
    const statements: AnyNode[] = /^(Program|BlockStatement|StaticBlock)$/.test(node.type)
      ? (node as { body: AnyNode[] }).body.filter((each) => !("directive" in each))
      : [];
    const declarations = statements.filter(isUsing);
    if (declarations.length === 0) return;
    // `import` and `export` cannot stand in a block, so an error there disposes of nothing.
    const mustStayOnTop = statements.some(({ type }) => /^(Import|Export)/.test(type));
    wrap(statements[0]!.start, statements.at(-1)!.end, guardFor(declarations, mustStayOnTop));
    declarations.forEach(register);
  });
  return applyEdits(code, [...closing, ...opening]);
}

const guarded = new WeakSet<AnyNode>();

function unlabelled(node: AnyNode): AnyNode {
  return node.type === "LabeledStatement" ? unlabelled(node.body) : node;
}

function isUsing(node: AnyNode | null | undefined): node is VariableDeclaration {
  return node?.type === "VariableDeclaration" && node.kind.endsWith("using");
}

function useOf({ kind }: VariableDeclaration): string {
  return kind === "using" ? "__iiScope.use" : "__iiScope.useAsync";
}

function guardFor(declarations: readonly VariableDeclaration[], isBare = false): [string, string] {
  const isAsync = declarations.some(({ kind }) => kind !== "using");
  const open = `;const __iiScope = new __iiDisposableStack();`;
  const close = isAsync ? "await __iiScope.disposeAsync();" : "__iiScope.dispose();";
  if (isBare) return [open, `;${close}`];
  return [
    `${open} try {`,
    `} catch (__iiError) { __iiScope.fail(__iiError); } finally { ${close} }`,
  ];
}
