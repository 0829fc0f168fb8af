// A made-up function: what it answers for each element, and what it calls.
import { type Action, type Callable, type Datum, grouped } from "../datum";
import { objectOf, valueIn } from "../expr";
import { kindOf } from "../solve/samples";
import { isTable, type Value } from "../value";
import type { Describer } from "./describer";
import { labelAt } from "./labels";
import { nameOf, scalar } from "./scalars";

export function callableOf(describer: Describer, fn: Value, slot: number): Callable {
  const { world, additions } = describer;
  const results = [...fn.results.values()];
  const used = results.filter(
    (result) =>
      describer.matters(result) &&
      (result.kinds.size + result.peers.size > 0 ||
        result.isTested ||
        result.fields.size > 0 ||
        !!result.element ||
        !!result.decoded ||
        (!!result.failure && world.isSteered(result.failure.flag)) ||
        result.results.size > 0 ||
        world.isSteered(result) ||
        result.isPromise ||
        additions.aliases.has(result)),
  );
  const actions = results.flatMap((result): Action[] => {
    const { reentry } = additions;
    const reenters = reentry?.result === result && (!world.varies(fn) || slot === reentry.slot);
    const args = result.callback?.args.map((arg) => describer.datumOf(arg, slot));
    return [
      ...(reenters ? [reentry.action(describer)] : []),
      ...(args ? [{ form: "call-back", position: result.callback!.position, args } as const] : []),
    ];
  });
  const constantsOf = ({ call }: Value) =>
    call!.args.map((arg) => (arg.is === "constant" ? arg.value : undefined));
  const calls = used.map((result) => ({
    args: constantsOf(result),
    answer: answerOf(describer, result, slot),
  }));
  const isSame = used.some(
    (result) =>
      world.layout.walked?.lineage.includes(result) ||
      result.descendants.some(({ isChanged }) => isChanged),
  );
  const common = {
    form: "function",
    actions,
    calls,
    isSame,
    takesArguments: results.some(({ call }) => call!.args.length > 0),
  } as const;
  const [first] = used;
  if (!first)
    return {
      ...common,
      answers: results.some(({ fields, results }) => fields.size + results.size > 0)
        ? [{ form: "stand-in", name: `${nameOf(fn)}()` }]
        : [],
    };
  const position = Math.max(...calls.map(({ args }) => args.findIndex((arg) => arg !== undefined)));
  if (used.length > 1 && position >= 0) {
    const rest = calls.find(({ args }) => args[position] === undefined) ?? calls[0]!;
    const cases = calls
      .filter(({ args }) => args[position] !== undefined && args !== rest.args)
      .map(({ args, answer }) => [[scalar(args[position])!], answer] as const);
    return {
      ...common,
      answers: [{ form: "choice", position, field: undefined, cases, otherwise: rest.answer }],
    };
  }
  const varies = variesByCall(describer, first);
  const choice = varies ? choiceOf(describer, first) : undefined;
  const inTurn =
    varies && !choice
      ? world.layout.pattern.map((_, at) => answerOf(describer, first, at))
      : [choice ?? calls[0]!.answer];
  if (!first.endsLoop) return { ...common, answers: inTurn };
  const { answer } = calls[0]!;
  return {
    ...common,
    answers: [answer, answer, describer.atEnd(() => describer.datumOf(first, slot), true)],
  };
}

function variesByCall(describer: Describer, result: Value): boolean {
  return !describer.world.varies(result.parent!) && describer.world.varies(result);
}

function answerOf(describer: Describer, result: Value, slot: number): Datum {
  const { failure } = result;
  return failure && describer.world.truthOf(failure.flag, slot)
    ? { form: "fail", errors: failure.errors }
    : describer.datumOf(result, slot);
}

/** One answer for each element, where an argument tells which element it is asked about. */
function choiceOf(describer: Describer, result: Value): Datum | undefined {
  const { world } = describer;
  const slots = [...world.layout.pattern.keys()];
  for (const [position, arg] of result.call!.args.entries()) {
    const value = valueIn(arg);
    const isObject =
      value &&
      describer.isElement(value) &&
      (kindOf(value) === "object" || (isTable(kindOf(value)) && !value.isWalked));
    const labels = isObject ? slots.map((slot) => labelAt(describer, value, slot)) : [];
    const keys = isObject
      ? labels.map((label) => label.value)
      : slots.map((slot) =>
          scalar(world.evaluate(objectOf(arg).is === "made" ? { is: "unknown" } : arg, slot)),
        );
    const distinct = new Set(keys.map((key) => (key?.form === "scalar" ? key.value : undefined)));
    if (
      !world.differs(arg) ||
      distinct.has(undefined) ||
      distinct.size < (world.layout.areEqual ? 2 : slots.length)
    )
      continue;
    const cases = grouped(slots.map((slot) => [keys[slot]!, answerOf(describer, result, slot)]));
    const otherwise = cases.pop()![1];
    return cases.length === 0
      ? otherwise
      : { form: "choice", position, field: labels[0], cases, otherwise };
  }
  return undefined;
}
