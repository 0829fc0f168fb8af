import type { Collection } from "./collection";
import type { WalkedIterator } from "./iterators";
import type { Bare, Method } from "./natives";
import type { Properties } from "./object-keys";

export const UNNUMBERED = -1;

/** What the probe knows of one of the program's objects. Defaults are on the prototype. */
export class ObjectRecord {
  declare readonly object: object;
  /** Its number in the trace, once it has been an element. */
  declare id: number;
  /** As last sent; null once the previews no longer follow its changes. */
  declare preview: string | null;
  /** It was stored, and no change to it has been reported since. */
  declare awaitsChange: boolean;
  /** Its changes matter to someone: it is an element, lies inside one, or was handed out. */
  declare isWatched: boolean;
  declare changes: number;
  /** Its insides count as part of it, because it may be in several slots. */
  declare isShared: boolean;
  /** The elements that it lies inside. */
  declare owners: Bare<ObjectRecord> | null;
  declare collection: Collection | null;
  /** Set while a `for…in` walks the object. */
  declare properties: Properties | null;
  /** Reading its slots would run the user's code, or take too long. */
  declare isOpaque: boolean;
  declare model: string | null;
  /** For a model's list that decides itself what an assignment does. */
  declare setter: ((key: unknown, value: unknown) => void) | null;
  /** A model's own preview. */
  declare text: (() => string) | null;
  /** A model that is indexed like a list, such as a select, gives the list that shows it. */
  declare listOf: (() => unknown) | null;
  declare iterator: WalkedIterator | null;
  declare proxyTarget: object | null;
  /** The built-in that this function stands for. */
  declare disguise: Method | null;
  /** For a promise: something awaits it or has called its `then`. */
  declare isHandled: boolean;

  constructor(object: object) {
    this.object = object;
  }
}

// A run can make a record for each of a million elements, and most never set most of the fields.
Object.assign(Object.setPrototypeOf(ObjectRecord.prototype, null), {
  id: UNNUMBERED,
  preview: null,
  awaitsChange: false,
  isWatched: false,
  changes: 0,
  isShared: false,
  owners: null,
  collection: null,
  properties: null,
  isOpaque: false,
  model: null,
  setter: null,
  text: null,
  listOf: null,
  iterator: null,
  proxyTarget: null,
  disguise: null,
  isHandled: false,
} satisfies Omit<ObjectRecord, "object">);

class Passthrough {
  constructor(object: object) {
    return object;
  }
}

/**
 * The record is a private field, put on the program's own object by a constructor whose base
 * returns that object. No code can see it, no proxy trap fires, a frozen object takes it too, and
 * in QuickJS it is read several times as fast as a WeakMap.
 */
class Stamp extends Passthrough {
  readonly #record: ObjectRecord;

  constructor(object: object) {
    super(object);
    this.#record = new ObjectRecord(object);
  }

  static find(this: void, object: object): ObjectRecord | undefined {
    return #record in object ? object.#record : undefined;
  }

  static ensure(this: void, object: object): ObjectRecord {
    return (#record in object ? object : new Stamp(object)).#record;
  }
}

export const findRecord = Stamp.find;
export const recordOf = Stamp.ensure;
