// How one input names a part of another.
import { type Datum, local, LOCALS, type Path, type PathStep } from "../datum";
import { valueIn } from "../expr";
import { kindOf } from "../solve/samples";
import { type Expr, isScalar, isTable, type Value } from "../value";
import type { Describer } from "./describer";
import { scalar } from "./scalars";

/** Nothing where the code has no way to name the value. */
export function pathTo(describer: Describer, value: Value, slot: number): Path | undefined {
  const { world } = describer;
  const { parent, root, step, name } = value;
  if (describer.holdsElement && value === world.layout.walked?.element)
    return local(LOCALS.element);
  if (!parent)
    return root && root.from !== "argument" && root.from !== "literal"
      ? { form: "path", root, steps: [] }
      : undefined;
  const path = pathTo(describer, parent, slot);
  const kind = kindOf(parent);
  let next: PathStep | undefined;
  if (step === "field")
    next = {
      by: "field",
      name,
      isVariable: value.isVariable && (parent.exists || !parent.cls?.methods.has(name)),
    };
  if (step === "result")
    next = {
      by: "call",
      args: value.call!.args.map((arg) => scalar(world.evaluate(arg, slot)) ?? scalar(null)!),
    };
  if (step === "entry") next = { by: "key", key: scalar(JSON.parse(name))!, kind };
  if (step === "element" || step === "key") {
    const key =
      isTable(kind) &&
      !parent.isWalked &&
      parent.lookups[0] &&
      keyFor(describer, parent.lookups[0], slot);
    next = key
      ? { by: "key", key, kind }
      : {
          by: step === "key" ? "own-key" : "element",
          slot: world.isSpread(parent) ? slot : 0,
          kind,
        };
  }
  return path && next && { ...path, steps: [...path.steps, next] };
}

export function keyFor(describer: Describer, key: Expr, slot: number): Datum | undefined {
  const value = valueIn(key);
  if (value && !isScalar(kindOf(value)))
    return value.isExternal || value === describer.world.layout.walked?.element
      ? pathTo(describer, value, slot)
      : undefined;
  return scalar(describer.world.evaluate(key, slot));
}
