import { offerFor } from "../../support/catalog";
import { type Binding, isBuiltIn, isGlobal } from "./bindings";
import { WHOLE_MODULE } from "./imports";

/** Globals that every run can have, and the module that each counts as. */
const HOST_GLOBALS = new Map([
  ["_", "lodash"],
  ["require", "require"],
  ["Buffer", "Buffer"],
]);

/**
 * What an import or a global is, if the run has the thing itself: a library, one of Node's modules
 * or a JSON file. It is a path such as `["lodash", "pull"]`; underscore counts as lodash.
 */
export function modelOf(binding: Binding): string[] | undefined {
  if (binding.kind !== "external") return undefined;
  if (binding.jsonPath) return ["json"];
  if (!binding.from)
    return HOST_GLOBALS.has(binding.name) ? [HOST_GLOBALS.get(binding.name)!] : undefined;
  const { specifier, name } = binding.from;
  const offer = offerFor(specifier, name);
  const exported = name === WHOLE_MODULE || name === "default" ? undefined : name;
  const path = offer && [offer.module.replace("underscore", "lodash"), offer.member, exported];
  return path?.filter((part): part is string => !!part && part !== "strict");
}

/** The expression by which a snippet gets the value of a binding that has a model. */
export function modelText(binding: Binding): string {
  if (binding.kind !== "external" || !binding.from)
    return `__host.global(${JSON.stringify(binding.name)})`;
  const { specifier, name } = binding.from;
  return `__host.import(${JSON.stringify(binding.jsonPath ?? specifier)}, ${JSON.stringify(name)})`;
}

export function isEngineGlobal(binding: Binding): boolean {
  return isGlobal(binding) && isBuiltIn(binding.name);
}

/** Neither the files, nor the engine, nor a model has it. */
export function isMissing(binding: Binding): boolean {
  return binding.kind === "external" && !isEngineGlobal(binding) && !modelOf(binding);
}
