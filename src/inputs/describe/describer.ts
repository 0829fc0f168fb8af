// From the solver's samples to data that a language can print.
import { type Action, type Collection, type Table, type Datum, type Field } from "../datum";
import { valueIn, valuesIn } from "../expr";
import { absentOf, firstSample, kindOf, type Sample, wordAt } from "../solve/samples";
import type { World } from "../solve/world";
import { type Expr, isCollection, isTable, type Kind, type Value } from "../value";
import type { Vocabulary } from "../vocabulary";
import { callableOf } from "./callables";
import { labelled } from "./labels";
import { keyFor, pathTo } from "./paths";
import { nameOf, scalar } from "./scalars";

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

/** A collection that holds a link can only be made once that can be followed. */
function linkedIfAny(datum: Collection | Table): Datum {
  const items = datum.form === "table" ? datum.entries.map(([, value]) => value) : datum.items;
  const hasLinkedKey = datum.form === "table" && datum.entries.some(([key]) => key.form === "path");
  return hasLinkedKey || items.some(({ form }) => form === "link")
    ? { form: "link", value: datum }
    : datum;
}

export class Describer {
  /** Paths through the walked element start at a local variable that holds it. */
  holdsElement = false;
  private depth = 0;
  /** Set while the data has to end: collections are empty, and with `flips` tests go the other way. */
  private ending: { readonly flips: boolean } | undefined;

  constructor(
    readonly world: World,
    readonly vocabulary: Vocabulary,
    readonly additions: Additions,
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

  atEnd(describe: () => Datum, flips = false): Datum {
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
      return { ...callableOf(this, value, slot), label };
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
    const cls = test ? (test.cls?.instances ?? pathTo(this, test, slot)) : value.cls;
    const standsIn =
      value.isExternal && !isData && value.parent && !this.world.varies(value)
        ? nameOf(value)
        : undefined;
    return {
      form: "object",
      kind,
      cls,
      standsIn,
      fields: labelled(this, value, slot, this.fieldsOf(value, slot)),
    };
  }

  isElement(value: Value): boolean {
    return (
      value.step === "element" || (value.step === "root" && !!this.world.layout.spread?.has(value))
    );
  }

  private reference(from: Value, to: Value, slot: number): Datum {
    const path =
      to.lineage.at(-1)!.root?.from === "argument"
        ? undefined
        : pathTo(this, to, this.world.varies(from) ? slot : this.world.firstMatch);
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
      ? labelled(this, value, slot, fixed)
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
        put(keyFor(this, key, at), at, isOwnKey(key));
    return linkedIfAny({ ...common, form: "table", entries: [...entries.values()] });
  }
}
