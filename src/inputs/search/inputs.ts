// The inputs of one attempt: which values need one, and what it is called.
import type { Input } from "../../inspect/plan";
import type { Code } from "../../ir/code";
import { moduleOf, textOf } from "../../ir/module";
import { encloses, somePart } from "../../ir/tree";
import { placeOf } from "../../source/lines";
import type { Describer } from "../describe/describer";
import { pathTo } from "../describe/paths";
import { objectOf } from "../expr";
import { type Inferred, literalBehind } from "../infer";
import type { PlannedInput, Scene } from "../scene";
import { kindOf } from "../solve/samples";
import { type Expr, isCollection, isScalar, type Value } from "../value";

/** A longer literal is better edited in the file. */
const LONGEST_LITERAL = 5000;

export function plannedInputs(
  inferred: Inferred,
  describer: Describer,
  scene: Scene,
): PlannedInput[] {
  const roots = [...inferred.reading.roots.values()].filter(
    ({ root }) => root?.from !== "argument",
  );
  const inputs = [
    ...literalInputs(inferred, scene),
    ...roots.flatMap((root) => inputsUnder(root, inferred, describer, scene) ?? []),
  ];
  return inputs.filter(({ name }, at) => inputs.findIndex((other) => other.name === name) === at);
}

/** The literals that the loops walk or index, which the user may edit. */
function literalInputs({ reading }: Inferred, scene: Scene): PlannedInput[] {
  const walked = reading.walks.filter((walk) => walk.isInFocus).map((walk) => walk.collection);
  const indexed = [...reading.meanings]
    .filter(([code]) => code.parent?.kind === "slot" && code.parent.object === code)
    .map(([, meaning]) => objectOf(meaning));
  const literalsOf = (lists: Expr[]) => lists.flatMap((one) => literalBehind(one)?.code ?? []);
  // The pair in `[a[i], a[j]] = [a[j], a[i]]` is indexed too, but is no data.
  const isData = (code: Code) => !somePart(code, ({ kind }) => kind === "name");
  const literals = [...literalsOf(walked), ...literalsOf(indexed).filter(isData)];
  return literals.flatMap((code) => {
    const isEditable =
      code.kind === "fresh" &&
      code.items.length > 0 &&
      code.end - code.start <= LONGEST_LITERAL &&
      moduleOf(code) === reading.entry.program.main &&
      !literals.some((outer) => outer !== code && encloses(outer, code));
    const site = { form: "path", root: { from: "literal", code }, steps: [] } as const;
    const name = isEditable && scene.nameOf(site);
    const place = name && placeOf(moduleOf(code).file, code);
    return place ? { name, value: textOf(code), origin: "file", place, site } : [];
  });
}

/** Nothing where one of them cannot be put in its place. */
function inputsUnder(
  value: Value,
  inferred: Inferred,
  describer: Describer,
  scene: Scene,
): PlannedInput[] | undefined {
  const { entry } = inferred.reading;
  const { world } = describer;
  const slot = world.firstMatch;
  const root = value.lineage.at(-1)!;
  const kind = kindOf(value);
  const isData = isCollection(kind) || isScalar(kind);
  // A program has its own data, and lacks only what no file defines.
  const isOwn =
    value.initial !== undefined ||
    (root.exists && (root.root?.from !== "self" || value.isVariable));
  if (entry.isProgram && !entry.replacesData && isOwn && !value.exists) return [];
  const site =
    root.root?.from === "literal"
      ? ({ form: "path", root: root.root, steps: [] } as const)
      : pathTo(describer, value, slot);
  const isNamespace =
    entry.vocabulary.standsInByMember &&
    value.isExternal &&
    value === root &&
    !isData &&
    kind !== "function";
  if (value.exists || isNamespace) {
    const parts = [...value.fields.values()].map((field) =>
      inputsUnder(field, inferred, describer, scene),
    );
    if (!value.parent || !parts.includes(undefined)) return parts.flatMap((part) => part ?? []);
  } else if (!describer.isNeeded(value, slot)) return [];
  const name = site && scene.nameOf(site);
  if (!name) return undefined;
  const datum = describer.datumOf(value, slot);
  const answer = datum.form === "function" && !datum.takesArguments ? datum.answers[0] : undefined;
  const givesData =
    value.parent?.root?.from === "self" &&
    (answer?.form === "collection" || answer?.form === "table");
  const isCode = (datum.form === "function" && !givesData) || datum.form === "stand-in";
  const isService =
    datum.form === "object" &&
    !datum.cls &&
    datum.kind === "object" &&
    datum.fields.some(
      ({ value }) =>
        value.form === "function" && (value.takesArguments || value.answers.length === 0),
    );
  const isStandIn =
    (value.isExternal && !isData && kind !== "node") ||
    datum.form === "stand-in" ||
    isService ||
    (isCode && !!value.parent);
  const origin: Input["origin"] =
    isStandIn || (isCode && root.root?.from === "super") ? "stand-in" : "generated";
  return [
    {
      name,
      value: scene.print(
        datum.form === "stand-in" ? { ...datum, name } : datum,
        (!!value.parent && !value.isVariable) || root.root?.from === "super",
        name,
      ),
      origin,
      site,
      isStandIn,
    },
  ];
}

/** The user's values take the place of the generated ones, and of any inside them. */
export function withGiven(
  planned: readonly PlannedInput[],
  given: Readonly<Record<string, string>>,
  scene: Scene,
): PlannedInput[] {
  const added = Object.keys(given).filter(
    (name) => !planned.some((input) => input.name === name) && scene.takes(name),
  );
  const kept = planned.filter(({ name }) => !added.some((other) => name.startsWith(`${other}.`)));
  return [...kept, ...added.map((name): PlannedInput => ({ name, value: "", origin: "user" }))].map(
    (input) =>
      Object.hasOwn(given, input.name)
        ? { ...input, value: given[input.name]!, origin: "user" }
        : input,
  );
}
