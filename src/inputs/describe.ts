// From the solver's samples to data that a language can print.
import {
  type Action,
  type Callable,
  type Collection,
  type Table,
  type Datum,
  type Field,
  grouped,
  local,
  LOCALS,
  type Path,
  type PathStep,
} from "./datum";
import { objectOf, valueIn, valuesIn } from "./expr";
import { kindOfConstant } from "./infer/types";
import { absentOf, firstSample, kindOf, type Sample, wordAt } from "./solve/samples";
import type { World } from "./solve/world";
import { type Expr, isCollection, isScalar, isTable, type Kind, type Value } from "./value";
import type { Vocabulary } from "./vocabulary";

const DEEPEST = 24;

/** What the search adds to one set of inputs. */
export interface Additions {
  /** The call of unknown code that calls back, and in which element's round. */
  readonly reentry?: {
    readonly result: Value;
    readonly slot: number;
    action(describer: Describer): Action;
  };
  /** The values that are other values, as a child's `parent` is its owner. */
  readonly aliases: ReadonlyMap<Value, Value>;
}

export function scalar(value: unknown): Datum | undefined {
  if (value === null) return { form: "scalar", kind: "undefined", value };
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean")
    return undefined;
  const type = typeof value === "string" && /^:\w/.test(value) ? "symbol" : undefined;
  return { form: "scalar", kind: kindOfConstant({ is: "constant", value, type })!, value };
}

/** A collection that holds a link can only be made once that can be followed. */
function linkedIfAny(datum: Collection | Table): Datum {
  const items = datum.form === "table" ? datum.entries.map(([, value]) => value) : datum.items;
  const hasLinkedKey = datum.form === "table" && datum.entries.some(([key]) => key.form === "path");
  return hasLinkedKey || items.some(({ form }) => form === "link")
    ? { form: "link", value: datum }
    : datum;
}

/** What a stand-in is called in the steps. */
function nameOf({ step, name, parent }: Value): string {
  return step === "root" || step === "field"
    ? name.replace(/(?!^)#.*/, "")
    : step === "result"
      ? `${nameOf(parent!)}()`
      : "element";
}

export class Describer {
  /** Paths through the walked element start at a local variable that holds it. */
  holdsElement = false;
  private depth = 0;
  /** Set while the data has to end: collections are empty, and with `flips` tests go the other way. */
  private ending: { readonly flips: boolean } | undefined;

  constructor(
    readonly world: World,
    private readonly vocabulary: Vocabulary,
    private readonly additions: Additions,
  ) {}

  /** Whether the run depends on what this value is. */
  matters(value: Value): boolean {
    const kind = kindOf(value);
    const isData =
      value.kinds.size > 0 &&
      kind !== "object" &&
      kind !== "function" &&
      (value.kinds.get(kind) ?? 2) > 1;
    const isSpecial =
      value.isPromise ||
      !!value.callback ||
      value.endsLoop ||
      value === this.additions.reentry?.result;
    const isUsed = value.isTested && (value.step === "result" || !value.isExternal);
    if (value.step === "field" && value.name === "fails") return this.world.isSteered(value);
    return (
      isData ||
      isSpecial ||
      isUsed ||
      value.isWalked ||
      value.peers.size > 0 ||
      !!value.cls ||
      this.world.isSteered(value) ||
      this.additions.aliases.has(value) ||
      value.parts.some((part) => this.matters(part))
    );
  }

  datumOf(value: Value, slot: number): Datum {
    if (this.depth > DEEPEST) return scalar(null)!;
    this.depth++;
    const alias = this.additions.aliases.get(value);
    const isEnded =
      this.ending?.flips &&
      (value.isTested || value.mayBeAbsent || this.world.isSteered(value)) &&
      !isCollection(kindOf(value));
    const datum = isEnded
      ? this.ended(value, slot)
      : this.settled(
          value,
          slot,
          alias ? { form: "reference", to: alias } : this.world.sampleOf(value, slot),
        );
    this.depth--;
    return value.isPromise ? { form: "promise", value: datum } : datum;
  }

  private atEnd(describe: () => Datum, flips = false): Datum {
    const before = this.ending;
    this.ending = { flips };
    const datum = describe();
    this.ending = before;
    return datum;
  }

  private ended(value: Value, slot: number): Datum {
    const sample = this.world.sampleOf(value, slot);
    if (!value.isTested && !value.mayBeAbsent)
      return this.settled(value, slot, firstSample(value, this.world.positionOf(value, slot)));
    return sample.form === "scalar" && sample.kind === "boolean"
      ? scalar(!sample.value)!
      : { form: "scalar", kind: absentOf(value).type ? "undefined" : "object", value: null };
  }

  private settled(value: Value, slot: number, sample: Sample): Datum {
    if (sample.form === "reference") return this.reference(value, sample.to, slot);
    if (sample.form === "absent")
      return { form: "scalar", kind: absentOf(value).type ? "undefined" : "object", value: null };
    if (sample.form === "scalar")
      return (
        (sample.kind === "text" && this.encoded(value, slot)) || {
          form: "scalar",
          kind: sample.kind,
          value: sample.value,
        }
      );
    const { kind } = sample;
    if (kind === "function") {
      const label = this.isElement(value) ? wordAt(slot) : undefined;
      return { ...this.callable(value, slot), label };
    }
    if (isCollection(kind) || kind === "tuple")
      return this.collection(value, slot, kind, sample.form === "empty" || !!this.ending);
    const isData = value.lineage.some(({ step }) => step === "decoded");
    const isIdle =
      !isData &&
      !this.matters(value) &&
      !this.isElement(value) &&
      (value.isExternal || value.parts.length > 0) &&
      value.peers.size === 0;
    const hasOnlyMethods = [...value.fields.values()].every(
      (field) => kindOf(field) === "function",
    );
    if (isIdle && (hasOnlyMethods || value.isExternal))
      return { form: "stand-in", name: nameOf(value) };
    const test = valueIn(sample.instanceOf);
    const cls = test ? (test.cls?.instances ?? this.pathTo(test, slot)) : value.cls;
    const standsIn =
      value.isExternal && !isData && value.parent && !this.world.varies(value)
        ? nameOf(value)
        : undefined;
    return {
      form: "object",
      kind,
      cls,
      standsIn,
      fields: this.labelled(value, slot, this.fieldsOf(value, slot)),
    };
  }

  private isElement(value: Value): boolean {
    return (
      value.step === "element" || (value.step === "root" && !!this.world.layout.spread?.has(value))
    );
  }

  private reference(from: Value, to: Value, slot: number): Datum {
    const path =
      to.lineage.at(-1)!.root?.from === "argument"
        ? undefined
        : this.pathTo(to, this.world.varies(from) ? slot : this.world.firstMatch);
    if (!path) return this.datumOf(to, slot);
    const root = from.lineage.at(-1)!;
    const isReady =
      (to.isExternal && !to.lineage.includes(root)) ||
      (to.step === "root" && (to.exists || to !== root)) ||
      !from.parent ||
      (from.parent.exists && !to.lineage.includes(from));
    return isReady ? path : { form: "link", value: path };
  }

  private encoded(value: Value, slot: number): Datum | undefined {
    const { format, value: inner } = value.decoded ?? {};
    if (!format || !inner || this.world.isSteered(value)) return undefined;
    const datum = this.datumOf(inner, slot);
    if (!format.startsWith("split")) return { form: "encoded", format, value: datum };
    const parts =
      datum.form === "collection"
        ? datum.items.map((item) => (item.form === "scalar" ? item.value : ""))
        : [];
    return scalar(
      parts.length > 1
        ? parts.join(format.slice("split".length))
        : `${parts[0]}${format.slice(5)}${wordAt(slot + 4)}`,
    );
  }

  fieldsOf(value: Value, slot: number): Field[] {
    const fields = new Map(value.fields);
    // An element that is looked for has the fields that the code reads of the thing looked for.
    for (const peer of value.step === "element"
      ? [...value.peers].filter((one) => !value.lineage.includes(one))
      : [])
      for (const [name, field] of peer.fields) if (!fields.has(name)) fields.set(name, field);
    return [...fields].flatMap(([name, field]) => {
      const isEntry = field.step === "entry";
      if (
        !this.isNeeded(field, slot) ||
        ((isEntry || field.isOptional) && this.world.sampleOf(field, slot).form === "absent")
      )
        return [];
      return [
        {
          name: isEntry ? String(JSON.parse(name)) : name,
          value: this.datumOf(field, slot),
          isEntry,
          isVariable: field.isVariable,
        },
      ];
    });
  }

  /** False where the code gives it its value, or has given it one that will do. */
  isNeeded(value: Value, slot: number): boolean {
    const { world } = this;
    const { initial, descendants } = value;
    if (descendants.some(({ filledWith }) => filledWith)) return false;
    if (this.additions.aliases.has(value)) return true;
    if (value.isOnlyWritten)
      return (
        world.isSteered(value) ||
        (value.parts.length > 0 && value.parts.some((part) => this.matters(part)))
      );
    if (!initial)
      return (
        !(value.parent?.isExternal || value.parent?.exists) ||
        this.matters(value) ||
        !value.parent.isExternal
      );
    const sample = world.sampleOf(value, slot);
    if (initial.is === "constant") return !("isKept" in sample && sample.isKept);
    if (
      initial.is === "closure" ||
      (initial.is === "made" && initial.items.length > 0 && !value.exists)
    )
      return false;
    return descendants.some(
      (one) =>
        (one.isWalked && !one.isCutOff) ||
        world.isSteered(one) ||
        this.additions.aliases.has(one) ||
        (one !== value && !!one.element),
    );
  }

  /** The field by which the elements of a list are told apart, which they are given if they lack one. */
  labelOf(value: Value): {
    readonly field: Value | undefined;
    readonly name: string;
    readonly kind: Kind;
  } {
    const { world } = this;
    const isDistinct = (field: Value) => {
      const samples = world.layout.pattern.map((_, slot) => world.sampleOf(field, slot));
      const texts = samples.flatMap((sample) =>
        sample.form === "scalar" && sample.kind === "text" && !sample.isKept && sample.value
          ? sample.value
          : [],
      );
      return (
        !field.decoded &&
        !this.additions.aliases.has(field) &&
        !field.isOnlyWritten &&
        new Set(texts).size === samples.length
      );
    };
    const field = [...value.fields.values()].find(isDistinct);
    if (field)
      return {
        field,
        name: field.step === "entry" ? String(JSON.parse(field.name)) : field.name,
        kind: "text",
      };
    const isFree = (name: string) => !value.fields.has(name) && !value.cls?.methods.has(name);
    const [name, kind] = this.vocabulary.labels.find(([one]) => isFree(one)) ?? ["label_", "text"];
    return { field, name, kind };
  }

  private labelAt(value: Value, slot: number): Field {
    const { field, name, kind } = this.labelOf(value);
    const index =
      (this.world.positionOf(value, slot).slot ?? slot) + this.world.positionOf(value, slot).offset;
    const isEntry = field ? field.step === "entry" : isTable(kindOf(value));
    const key = isEntry && !field ? this.keyLike(value, name) : name;
    return {
      name: key,
      value: field
        ? this.datumOf(field, slot)
        : scalar(kind === "number" ? index + 1 : wordAt(index))!,
      isEntry,
      isLabel: !field,
    };
  }

  private keyLike(table: Value, name: string): string {
    return [...table.fields.keys()].some((key) => key.startsWith('":')) ? `:${name}` : name;
  }

  private labelled(value: Value, slot: number, fields: Field[]): Field[] {
    if (!this.isElement(value) || !this.world.varies(value)) return fields;
    const label = this.labelAt(value, slot);
    // It goes first, since a short preview shows little more than the first field.
    return [label, ...fields.filter(({ name }) => name !== label.name)];
  }

  private collection(value: Value, slot: number, kind: Kind, isEmpty: boolean): Datum {
    const { world } = this;
    const all = this.fieldsOf(value, slot);
    const common = { kind, cls: value.cls, fields: all.filter(({ isEntry }) => !isEntry) };
    if (kind === "tuple") {
      const length = Math.max(0, ...all.map(({ name }) => Number(name) + 1 || 0));
      const itemAt = (at: number) =>
        all.find(({ name }) => name === String(at))?.value ?? scalar(wordAt(slot + at))!;
      return {
        ...common,
        form: "collection",
        kind: "list",
        items: Array.from({ length }, (_, at) => itemAt(at)),
      };
    }
    const everySlot = world.layout.pattern.map((_, at) => at);
    const isOwn =
      value.isIndexed && !isTable(kind) && world.varies(value) && value.step === "element";
    const slots = isEmpty
      ? []
      : world.isSpread(value)
        ? everySlot
        : isOwn
          ? everySlot.map((at) => (at + slot) % world.length)
          : [slot];
    const elementAt = (at: number) =>
      value.element ? this.datumOf(value.element, at) : scalar(wordAt(at))!;
    if (!isTable(kind))
      return linkedIfAny({ ...common, form: "collection", items: slots.map(elementAt) });

    const entries = new Map<unknown, readonly [Datum, Datum]>();
    const put = (key: Datum | undefined, at: number, isLast = false) => {
      const id = key?.form === "scalar" ? key.value : key;
      const isMissing =
        value.element && !value.isWalked && world.sampleOf(value.element, at).form === "absent";
      if (key && !isMissing && !entries.has(id))
        entries.set(id, [key, isLast ? this.atEnd(() => elementAt(at)) : elementAt(at)]);
    };
    const fixed = all.filter(({ isEntry }) => isEntry);
    for (const { name, value: datum } of fixed.length > 0 && !value.isWalked
      ? this.labelled(value, slot, fixed)
      : fixed)
      entries.set(name, [scalar(name)!, datum]);
    for (const at of value.isWalked ? slots : [])
      put(value.key ? this.datumOf(value.key, at) : scalar(wordAt(at)), at);
    // A key that the table itself gives leads no further, so that a walk from key to key ends.
    const isOwnKey = (key: Expr) =>
      valuesIn(key).some(({ lineage }) => lineage.includes(value.element!));
    for (const key of isEmpty || value.isWalked
      ? []
      : value.lookups.toSorted((a, b) => Number(isOwnKey(a)) - Number(isOwnKey(b))))
      for (const at of world.differs(key) && !world.varies(value) ? everySlot : [slot])
        put(this.keyFor(key, at), at, isOwnKey(key));
    return linkedIfAny({ ...common, form: "table", entries: [...entries.values()] });
  }

  private keyFor(key: Expr, slot: number): Datum | undefined {
    const value = valueIn(key);
    if (value && !isScalar(kindOf(value)))
      return value.isExternal || value === this.world.layout.walked?.element
        ? this.pathTo(value, slot)
        : undefined;
    return scalar(this.world.evaluate(key, slot));
  }

  private callable(fn: Value, slot: number): Callable {
    const { world, additions } = this;
    const results = [...fn.results.values()];
    const used = results.filter(
      (result) =>
        this.matters(result) &&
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
      const args = result.callback?.args.map((arg) => this.datumOf(arg, slot));
      return [
        ...(reenters ? [reentry.action(this)] : []),
        ...(args
          ? [{ form: "call-back", position: result.callback!.position, args } as const]
          : []),
      ];
    });
    const constantsOf = ({ call }: Value) =>
      call!.args.map((arg) => (arg.is === "constant" ? arg.value : undefined));
    const calls = used.map((result) => ({
      args: constantsOf(result),
      answer: this.answerOf(result, slot),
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
    const position = Math.max(
      ...calls.map(({ args }) => args.findIndex((arg) => arg !== undefined)),
    );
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
    const variesByCall = this.variesByCall(first);
    const choice = variesByCall ? this.choiceOf(first) : undefined;
    const inTurn =
      variesByCall && !choice
        ? world.layout.pattern.map((_, at) => this.answerOf(first, at))
        : [choice ?? calls[0]!.answer];
    if (!first.endsLoop) return { ...common, answers: inTurn };
    const { answer } = calls[0]!;
    return {
      ...common,
      answers: [answer, answer, this.atEnd(() => this.datumOf(first, slot), true)],
    };
  }

  private variesByCall(result: Value): boolean {
    return !this.world.varies(result.parent!) && this.world.varies(result);
  }

  private answerOf(result: Value, slot: number): Datum {
    const { failure } = result;
    return failure && this.world.truthOf(failure.flag, slot)
      ? { form: "fail", errors: failure.errors }
      : this.datumOf(result, slot);
  }

  /** One answer for each element, where an argument tells which element it is asked about. */
  private choiceOf(result: Value): Datum | undefined {
    const { world } = this;
    const slots = [...world.layout.pattern.keys()];
    for (const [position, arg] of result.call!.args.entries()) {
      const value = valueIn(arg);
      const isObject =
        value &&
        this.isElement(value) &&
        (kindOf(value) === "object" || (isTable(kindOf(value)) && !value.isWalked));
      const labels = isObject ? slots.map((slot) => this.labelAt(value, slot)) : [];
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
      const cases = grouped(slots.map((slot) => [keys[slot]!, this.answerOf(result, slot)]));
      const otherwise = cases.pop()![1];
      return cases.length === 0
        ? otherwise
        : { form: "choice", position, field: labels[0], cases, otherwise };
    }
    return undefined;
  }

  /** Nothing where the code has no way to name the value. */
  pathTo(value: Value, slot: number): Path | undefined {
    const { world } = this;
    const { parent, root, step, name } = value;
    if (this.holdsElement && value === world.layout.walked?.element) return local(LOCALS.element);
    if (!parent)
      return root && root.from !== "argument" && root.from !== "literal"
        ? { form: "path", root, steps: [] }
        : undefined;
    const path = this.pathTo(parent, slot);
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
        this.keyFor(parent.lookups[0], slot);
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
}
