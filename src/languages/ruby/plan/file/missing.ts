import * as Ruby from "../../syntax/tree";
import { FEATURE_BY_CONSTANT, isCoreConstant } from "../../constants";
import type { Outline } from "./outline";
import { argumentsOf, findAll, literalTextOf } from "./source";

const KNOWN_FEATURES = new Set(["set", "time", "pp", ...FEATURE_BY_CONSTANT.values()]);

/** Such code means to meet a constant that does not exist, or makes its own. */
const HANDLES_MISSING = /\b(NameError|const_missing|const_set|autoload|eval)\b|defined\?/;

export function isMissing(outline: Outline, constant: string): boolean {
  const owners = [outline.top.owner, ...outline.owners];
  const isDefined = owners.some(({ name, values }) => name === constant || values.has(constant));
  return !isDefined && !isCoreConstant(constant);
}

/** Whether code is sure to need a stand-in, though it may first run a loop without one. */
export function lacksConstants(outline: Outline, roots: readonly Ruby.Node[]): boolean {
  const nodes = roots.flatMap((root) => findAll(root, () => true));
  const features = nodes
    .filter((node) => node instanceof Ruby.CallNode)
    .filter(({ name }) => name === "require")
    .map((call) => literalTextOf(argumentsOf(call)[0]) ?? "");
  // Another library may define anything; if the engine lacks it, the run will say so at once.
  if (!features.every((feature) => KNOWN_FEATURES.has(feature))) return false;
  if (outline.sources.some(({ text }) => HANDLES_MISSING.test(text))) return false;

  const isWrite = (node: Ruby.Node) =>
    /^Constant\w*(Write|Target)Node$/.test(node.constructor.name);
  const written = new Set(nodes.filter(isWrite).map((node) => "name" in node && node.name));
  const mayBeLoaded = (name: string) => FEATURE_BY_CONSTANT.has(name) && features.length > 0;
  return nodes
    .filter((node) => node instanceof Ruby.ConstantReadNode)
    .some(({ name }) => isMissing(outline, name) && !mayBeLoaded(name) && !written.has(name));
}
