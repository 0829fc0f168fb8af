// From a variant to a program that can run.
import type { Attempt, Input, PlanRequest } from "../../inspect/plan";
import type { Code } from "../../ir/code";
import { moduleOf, textOf } from "../../ir/module";
import { placeOf } from "../../source/lines";
import { ParseError } from "../../source/parse-error";
import { type Snippet, wrapInSnippet } from "../../source/snippet";
import { Describer } from "../describe/describer";
import { pathTo } from "../describe/paths";
import { valuesIn } from "../expr";
import type { Link } from "../infer/links";
import { type InputLanguage, type PlannedInput, type Scene, SET_UP } from "../scene";
import { kindOf } from "../solve/samples";
import { World } from "../solve/world";
import { isScalar, type Scalar, type Value } from "../value";
import { ASSUMED, givenAssumptions, oneLine } from "./assume";
import { isAboutCollection, solve } from "./goals";
import { plannedInputs, withGiven } from "./inputs";
import type { Variant } from "./variants";

export interface Job {
  readonly request: PlanRequest;
  readonly language: InputLanguage;
  readonly scene: Scene;
}

const LEFT_OUT = "the statements ahead of the loop do not guard it";

/** The inputs that a variant would have, were none given. */
export function inputsOf(
  variant: Variant,
  { request, language, scene }: Job,
  given = request.inputs,
): PlannedInput[] {
  const { inferred, pattern, areEqual, spread, route, extra, reentry, setUp } = variant;
  const { walked, links, reading } = inferred;
  const { vocabulary } = language;
  const world = new World({
    pattern,
    areEqual,
    spread,
    walked,
    isDescending: scene.leavesOut,
    isEmptyFalse: vocabulary.isEmptyFalse,
  });
  const describer = new Describer(world, vocabulary, {
    reentry,
    aliases: new Map(links.map(({ from, to }) => [from, to])),
  });
  const nameOf = (value: Value) => {
    const site =
      value.lineage.every(({ step }) => step === "root" || step === "field") &&
      pathTo(describer, value, 0);
    return (site && scene.nameOf(site)) || "";
  };
  const fixed = new Set<Value>();
  for (const value of Object.keys(given).length > 0
    ? [...reading.roots.values()].flatMap((root) => root.descendants)
    : []) {
    const text =
      isScalar(kindOf(value)) && Object.hasOwn(given, nameOf(value))
        ? given[nameOf(value)]
        : undefined;
    const scalar = text === undefined ? undefined : scalarIn(text, request);
    if (scalar === undefined) continue;
    world.pick(value, world.firstMatch, { form: "scalar", kind: kindOf(value), value: scalar });
    fixed.add(value);
  }
  if (variant.isOutside)
    pattern.forEach((_, slot) =>
      world.pick(walked!.element!, slot, {
        form: "scalar",
        kind: "number",
        value: pattern.length + 2 + slot,
      }),
    );
  solve(world, inferred, { route, extra, isFixed: (value) => fixed.has(value) });
  const planned = plannedInputs(inferred, describer, scene);
  if (setUp)
    planned.push({ name: SET_UP, value: scene.print(setUp(describer)), origin: "generated" });
  // The user's own set-up fills the collection.
  const filled =
    SET_UP in given && !setUp
      ? walked?.lineage.filter(({ initial }) => initial).map(nameOf)
      : undefined;
  return planned.filter(({ name }) => !filled?.includes(name) || name in given);
}

/** The value of a plain number, text or symbol, which the generated inputs can be fitted to. */
function scalarIn(text: string, { file, lower }: PlanRequest): Scalar | undefined {
  try {
    let { body } = lower({ path: "", dialect: file.dialect, text }).root;
    while (body.kind === "sequence" && body.items.length === 1) body = body.items[0]!;
    return body.kind === "constant" && body.type !== "pattern"
      ? (body.value ?? undefined)
      : undefined;
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

export async function attemptOf(variant: Variant, job: Job): Promise<Attempt> {
  const { request, language, scene } = job;
  const { inferred, reenters, touches } = variant;
  const { entry, innerWalker } = inferred.reading;
  const walker = entry.walker ?? innerWalker;
  const own = Object.fromEntries(
    Object.entries(request.inputs).filter(([name]) => !name.startsWith(ASSUMED)),
  );
  const all = withGiven(inputsOf(variant, job), own, scene);
  const planned =
    request.data === "as-is"
      ? all.filter(({ origin }) => origin === "user" || origin === "file")
      : all;
  const handedBack = givenAssumptions(request.inputs, inferred);
  const assumptions = handedBack.length > 0 ? handedBack : (variant.assumptions ?? []);
  const checked = <T extends Input>(input: T): T => {
    const error = input.origin === "user" ? language.errorIn(input.value, request) : undefined;
    return error ? { ...input, error } : input;
  };
  const assembled = await scene.assemble(planned.map(checked), {
    isAsIs: request.data === "as-is",
    extensions: [...inferred.reading.extensions],
  });
  const assumed = assumptions.map(({ input }) => checked(input));
  let { snippet } = assembled;
  for (const { test, key, input } of assumed.some(({ error }) => error) ? [] : assumptions)
    snippet = wrapped(
      snippet,
      test,
      language.assume(`\`${clipped(oneLine(test))}\``, key, input.value),
    );
  if (touches)
    snippet = wrapped(
      snippet,
      touches,
      language.touch("a caller changes one of them", touchedKind(touches)),
    );
  const inputs = [...assembled.inputs, ...assumed].map(
    ({ name, value, origin, place, error }): Input => ({
      name,
      value,
      origin,
      ...(place && { place }),
      ...(error && { error }),
    }),
  );
  const isChosen = ({ origin, value, name }: Input) =>
    origin === "generated" ||
    (origin === "stand-in" && value !== scene.print({ form: "stand-in", name }, true));
  const assumes = [
    ...inferred.links.filter(({ isCertain }) => !isCertain).map(supposedLink),
    ...inferred.reading.suppositions,
    ...(variant.isOutside ? ["the elements are not all valid indices"] : []),
    ...answersAboutCollection(variant),
    ...(scene.leavesOut ? [LEFT_OUT] : []),
  ];
  const unused = Object.keys(request.inputs).filter(
    (name) => !inputs.some((input) => input.name === name),
  );
  return {
    snippet,
    inputs,
    focus: entry.focus,
    walker: walker && placeOf(moduleOf(walker).file, walker),
    isReal:
      !inputs.some(isChosen) &&
      !touches &&
      (entry.isProgram || inputs.length > 0 || !scene.leavesOut),
    assumes,
    isSubstituted: !!entry.substitute,
    reenters: reenters && placeOf(moduleOf(reenters).file, reenters),
    notes: [
      ...(assembled.notes ?? []),
      ...(scene.leavesOut
        ? ["Some code ahead of the loop was left out, so its guards were not applied."]
        : []),
      ...unused.map(
        (name) =>
          `The value given for ${name} was not used: the code that ran reads no such input.`,
      ),
    ],
  };
}

function wrapped(
  snippet: Snippet,
  code: Code,
  [before, after]: readonly [string, string],
): Snippet {
  return wrapInSnippet(snippet, moduleOf(code).file.path, code, before, after);
}

function touchedKind(repeat: Code): "list" | "map" | "object" {
  const value = repeat.kind === "repeat" ? repeat.value : repeat;
  const shared = value.kind === "repeat" ? value.collection : value;
  return shared.kind === "fresh" && (shared.type === "list" || shared.type === "map")
    ? shared.type
    : "object";
}

function clipped(text: string): string {
  return text.length > 48 ? `${text.slice(0, 47)}…` : text;
}

function supposedLink({ from: { lineage }, to }: Link): string {
  const element = lineage.findLastIndex(({ step }) => step === "element");
  const path = (element < 0 ? lineage : lineage.slice(0, element))
    .toReversed()
    .flatMap(({ step, name }) => (step === "field" ? name : []))
    .join(".");
  const whose = element < 0 ? "the other" : "an element's";
  return `${whose} \`${path}\` ${to.isWalked ? "is" : "holds"} the collection that the loop walks`;
}

/** Unknown code that is handed the collection may know more than any stand-in can. */
function answersAboutCollection({ route, inferred }: Variant): string[] {
  const calls = route
    .flatMap(({ test }) => valuesIn(test))
    .filter((value) => isAboutCollection(value, inferred));
  return calls
    .slice(0, 1)
    .map(
      ({ lineage }) =>
        `\`${clipped(textOf(lineage.find(({ call }) => call)!.call!.code))}\` answers as its stand-in does`,
    );
}
