// Which methods call which, going by their names alone.
import * as Ruby from "../../syntax/tree";
import { enclosingMethod, findAll, type Source } from "./source";

const namesByNode = new WeakMap<Ruby.Node, Set<string>>();

/** Symbols count too, for `&:name` and `send(:name)`. */
export function calledNames(root: Ruby.Node): ReadonlySet<string> {
  const known = namesByNode.get(root);
  if (known) return known;
  const names = new Set<string>();
  Ruby.walk(root, (node) => {
    if (node instanceof Ruby.CallNode) names.add(node.name);
    if (node instanceof Ruby.SymbolNode) names.add(node.unescaped.value);
  });
  namesByNode.set(root, names);
  return names;
}

/** The names of the methods from which a call can lead to one of the nodes. */
export function methodsLeadingTo(source: Source, ...nodes: Ruby.Node[]): Set<string> {
  const methods = findAll(source.program, (part) => part instanceof Ruby.DefNode);
  const names = new Set<string>();
  const pending = nodes.flatMap((node) => enclosingMethod(source, node) ?? []);
  for (const method of pending) {
    const name = method.name === "initialize" ? "new" : method.name;
    if (names.has(name)) continue;
    names.add(name);
    pending.push(...methods.filter((caller) => calledNames(caller).has(name)));
  }
  return names;
}
