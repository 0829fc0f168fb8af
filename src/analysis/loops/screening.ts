// A cheap filter ahead of the symbolic run. Most loops only read their collection, and no rule
// applies to them. This looks once at the loop's nodes and at the changes that its calls can reach.
// In doubt, it lets the loop through.
import { plainValueOf } from "../flow/origins";
import { originsOf } from "../flow/sources";
import { changesReachedBy } from "../flow/reach";
import { rootOf, type Term } from "../../ir/term";
import type { Assign, Call, Code, Loop } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { remembered } from "../memo";
import { variableOf } from "../../ir/scope";
import { changedObjectOf, encloses, resultOf, somePart } from "../../ir/tree";
import { isAddition } from "../../ir/methods";
import { summaryOf } from "../../project/summary";
import { exposedCollection } from "./ways-in";
import { traversalOf } from "./traversal";

export function mayConcernRules(loop: Loop, program: AnalyzedProgram): boolean {
  const screen = screenOf(program, loop);
  const { drive, body } = loop;
  const collects = drive.by === "elements" && drive.walker.collects;
  return (
    (collects && screen.isFromOutside(resultOf(body))) ||
    somePart(loop, (code) => screen.concerns(code))
  );
}

export const screenOf = remembered((program, loop: Loop) => new Screen(loop, program));

class Screen {
  private readonly verdicts = new Map<Code, boolean>();
  private hasWayIn: boolean | undefined;
  private walk: { collection: Term; names: ReadonlySet<string> } | null | undefined;

  constructor(
    private readonly loop: Loop,
    private readonly program: AnalyzedProgram,
  ) {}

  concerns(code: Code): boolean {
    switch (code.kind) {
      case "call":
        return this.concernsCall(code);
      case "assign":
        return this.concernsAssignment(code);
      case "slot":
        return (
          (this.program.library.refusesNewKeys || isElement(code.index)) &&
          this.mayBeWalked(code.object)
        );
      case "loop":
        return code !== this.loop && code.drive.by === "elements" && !!code.drive.mutator;
      default:
        return code.kind === "pause" && code.by === "yield" && this.isFromOutside(code.value);
    }
  }

  /** Whether the value may be one object in every round. */
  isFromOutside(value: Code): boolean {
    if (value.kind === "call")
      return value.traits.mutator?.effect === "overwrite" || this.mayGiveBackArgument(value);
    if (value.kind !== "name" && value.kind !== "field") return false;
    const term = plainValueOf(value, this.program);
    const root = rootOf(term);
    if (root.kind === "made" || root.kind === "copy") return !encloses(this.loop, root.site);
    return term.kind === "argument" || (term.kind === "field" && root.kind === "self");
  }

  private mayGiveBackArgument(call: Call): boolean {
    const { program } = this;
    const named = call.args.length > 0 && program.functionCalledBy(call);
    return (named ? [named] : program.methodsNamed(call.name)).some((fn) =>
      summaryOf(fn).returns.some(([start, next]) => {
        const given = start?.startsWith("$") && !next && call.args[Number(start.slice(1))];
        return given && this.isFromOutside(given);
      }),
    );
  }

  private concernsCall(call: Call): boolean {
    const { name, receiver, args, traits } = call;
    const effect = traits.mutator?.effect;
    if (effect && receiver && effect !== "overwrite") {
      if (
        !isAddition(effect) ||
        args.some((arg) => this.isFromOutside(arg)) ||
        this.mayBeWalked(receiver)
      )
        return true;
    }
    if (this.program.library.viewChangers.has(name) && this.walked) return true;
    const reached = changesReachedBy(call, this.program);
    if (reached.some((change) => this.concernsHelper(change))) return true;
    const stores = (change: Code) =>
      change.kind === "call" &&
      change.traits.mutator?.effect === "append" &&
      this.takesArgument(change);
    if (reached.some(stores) && args.some((arg) => this.isFromOutside(arg))) return true;
    const walked = (!!traits.callee || !this.program.library.plainMethods.has(name)) && this.walked;
    return (
      !!walked &&
      (this.hasWayIn ??= !!exposedCollection(walked.collection, this.loop, this.program))
    );
  }

  private concernsAssignment({ target, value }: Assign): boolean {
    const { viewChangers, refusesNewKeys } = this.program.library;
    if (target.kind === "name") return false;
    if (target.kind === "field")
      return target.name === "length" || viewChangers.has(`${target.name}=`);
    return this.isFromOutside(value) || (refusesNewKeys && this.mayBeWalked(target.object));
  }

  /** Whether a change in another function may touch the walked collection, or use an index from it. */
  concernsHelper(change: Code): boolean {
    if (!this.verdicts.has(change)) this.verdicts.set(change, this.mayTouchWalked(change));
    return this.verdicts.get(change)!;
  }

  private mayTouchWalked(change: Code): boolean {
    const object = changedObjectOf(change);
    if (!object || !this.walked) return false;
    if (change.kind !== "call") return this.mayBeWalked(object);
    const effect = change.traits.mutator?.effect;
    if ((effect === "splice" || effect === "remove-at") && this.takesArgument(change)) return true;
    // A list that is passed in may be the very one that an element takes itself out of.
    const isOfLink =
      effect && !isAddition(effect) && rootOf(plainValueOf(object, this.program)).kind !== "made";
    if (isOfLink && this.walked.collection.kind === "argument") return true;
    return this.program.library.viewChangers.has(change.name) || this.mayBeWalked(object);
  }

  private takesArgument({ args: [first] }: Call): boolean {
    return first?.kind === "name" && plainValueOf(first, this.program).kind === "argument";
  }

  private mayBeWalked(object: Code): boolean {
    const { walked, program } = this;
    if (!walked) return false;
    const term = plainValueOf(object, program);
    const isKeyword =
      term.kind === "slot" && term.object.kind === "argument" && term.index.kind === "constant";
    const isOption = term.kind === "field" && term.object.kind === "argument";
    return (
      term.kind === "self" ||
      isKeyword ||
      isOption ||
      [...namesOf(term, program)].some((name) => walked.names.has(name))
    );
  }

  private get walked() {
    if (this.walk === undefined) {
      const collection = traversalOf(this.loop, {
        program: this.program,
        caller: null,
      })?.collection;
      this.walk = collection ? { collection, names: namesOf(collection, this.program) } : null;
    }
    return this.walk;
  }
}

const namesByKey = remembered((_program, _key: null) => new Map<string, ReadonlySet<string>>());

/** Rough names for a collection. Two collections that share no name cannot be the same one. */
function namesOf(term: Term, program: AnalyzedProgram): ReadonlySet<string> {
  const known = namesByKey(program, null).get(term.key);
  if (known) return known;
  const names = new Set<string>();
  namesByKey(program, null).set(term.key, names);
  const isHeld = term.kind === "argument" || term.kind === "field";
  for (const origin of isHeld ? originsOf(term, program) : [term]) {
    if (origin.kind === "field") names.add(origin.name);
    else if (origin.kind === "made") names.add(`new${origin.code.first}`);
    else if (origin.kind === "slot")
      for (const name of [...namesOf(origin.object, program)]) names.add(`${name}[]`);
    else names.add((origin.kind === "unknown" && origin.variable?.name) || origin.key);
    if (origin.kind === "copy") for (const name of namesOf(origin.of, program)) names.add(name);
  }
  return names;
}

function isElement(index: Code): boolean {
  const isGiven = ({ value }: Assign) => value.kind === "given" && value.role === "element";
  return index.kind === "name" && variableOf(index).writes.some(isGiven);
}
