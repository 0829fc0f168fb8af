import { Shape } from "../events";
import type { Collection } from "../store/collection";
import { Entry, NONE } from "../store/log";
import { codeOfObject, objectOf } from "../store/values";
import type { Trace } from "../trace";
import type { Change } from "./change";

/** What is known of one object while one collection holds it. */
interface Holding {
  readonly collection: Collection;
  readonly object: number;
  readonly since: number;
  slots: number;
  /** The latest store, and the element that it made. */
  storedAt: number;
  element: number;
  isMutated: boolean;
  /** It came by one store after another, and not from one expression. */
  isRepeated?: boolean;
  incident?: number;
}

interface Stores {
  readonly holdings: Map<number, Holding>;
  /** The holding that the latest store added to. */
  streak?: Holding;
  /** Sites that have stored some object just once. */
  readonly selectiveSites: Set<number>;
}

/**
 * Finds `aliased`. Programs share objects on purpose all the time: a path that meets a node twice,
 * a log of who acted. So a repeated store counts only where it looks like a reused buffer: the
 * same variable, stored round after round, by a site that never stores anything just once.
 */
export class Aliases {
  private readonly stores = new Map<Collection, Stores>();
  private readonly holdingsOfObject = new Map<number, Set<Holding>>();

  constructor(private readonly trace: Trace) {}

  change({ collection, time, slot, removed, first, count }: Change): void {
    const isBuffer = count > 0 && this.trace.siteAt(time)?.outlivesRound === true;
    const stores = isBuffer ? this.storesOf(collection) : this.stores.get(collection);
    if (!stores) return;
    const isPop = removed.length === 1 && count === 0 && slot === collection.length;
    for (const element of removed) {
      const holding = stores.holdings.get(objectOf(collection.valueOf(element)) ?? NONE);
      if (!holding || --holding.slots > 0) continue;
      // A recursion may push one object at each level and pop it again. That is a stack, and no
      // fault.
      if (isPop && holding.isRepeated && holding.incident !== undefined)
        this.trace.incidents.retract(holding.incident);
      this.forget(stores, holding);
    }
    for (let element = first; element < first + count; element++) {
      const object = objectOf(collection.valueOf(element));
      if (object === undefined) continue;
      if (stores.streak?.object !== object) this.endStreak(stores);
      if (!isBuffer && !stores.holdings.has(object)) continue;
      const holding = (stores.streak = this.holdingOf(collection, object, time));
      Object.assign(holding, {
        slots: holding.slots + 1,
        storedAt: time,
        element,
        isRepeated: true,
      });
      this.judge(holding, time);
    }
  }

  share(collection: Collection, site: number, object: number): void {
    const value = codeOfObject(object);
    const all = collection.elements();
    const elements = all.filter((element) => collection.valueOf(element) === value);
    // In a list such as `[a, b, c, a]`, the repeat was written on purpose.
    if (elements.length === 2 && holdsSomeObjectOnce(collection, all)) return;
    const time = this.trace.log.add(Entry.Share, collection.id, site, NONE, value);
    const holding = this.holdingOf(collection, object, time);
    // A hash's default is in no slot, but every missing key gives it.
    holding.slots = elements.length < 2 ? Infinity : elements.length;
    holding.element = elements[0] ?? NONE;
    holding.storedAt = time;
    holding.isRepeated = false;
    this.storesOf(collection).selectiveSites.delete(site);
  }

  mutate(object: number, site: number): void {
    for (const holding of this.holdingsOfObject.get(object) ?? []) {
      const { id } = holding.collection;
      holding.isMutated = true;
      this.judge(holding, this.trace.log.add(Entry.Mutate, id, site, NONE, codeOfObject(object)));
    }
  }

  private judge(holding: Holding, time: number): void {
    const { collection, storedAt, element } = holding;
    if (holding.slots < 2 || !holding.isMutated || holding.incident !== undefined) return;
    const site = this.trace.log.site(storedAt);
    if (this.storesOf(collection).selectiveSites.has(site) || !this.trace.siteOf(site)?.place)
      return;
    const run = this.trace.addStory(collection, site, "shared slots", holding.since).id;
    const incident = { run, collection: collection.id, cause: storedAt, time, element };
    holding.incident = this.trace.incidents.add({ kind: "aliased", ...incident });
  }

  private endStreak(stores: Stores): void {
    const { streak, selectiveSites, holdings } = stores;
    stores.streak = undefined;
    if (streak?.slots !== 1) return;
    const site = this.trace.log.site(streak.storedAt);
    this.forget(stores, streak);
    if (selectiveSites.has(site)) return;
    selectiveSites.add(site);
    for (const { incident, storedAt } of holdings.values()) {
      if (incident !== undefined && this.trace.log.site(storedAt) === site) {
        this.trace.incidents.retract(incident);
      }
    }
  }

  private forget(stores: Stores, holding: Holding): void {
    if (stores.streak === holding) stores.streak = undefined;
    stores.holdings.delete(holding.object);
    const holdings = this.holdingsOfObject.get(holding.object);
    holdings?.delete(holding);
    if (holdings?.size === 0) this.holdingsOfObject.delete(holding.object);
  }

  private holdingOf(collection: Collection, object: number, time: number): Holding {
    const { holdings } = this.storesOf(collection);
    let holding = holdings.get(object);
    if (!holding) {
      holding = {
        collection,
        object,
        since: time,
        slots: 0,
        storedAt: time,
        element: NONE,
        isMutated: false,
      };
      holdings.set(object, holding);
      this.holdingsOfObject.set(
        object,
        (this.holdingsOfObject.get(object) ?? new Set<Holding>()).add(holding),
      );
    }
    return holding;
  }

  private storesOf(collection: Collection): Stores {
    let stores = this.stores.get(collection);
    if (!stores)
      this.stores.set(collection, (stores = { holdings: new Map(), selectiveSites: new Set() }));
    return stores;
  }
}

function holdsSomeObjectOnce(collection: Collection, elements: Int32Array): boolean {
  if (collection.shape !== Shape.List) return false;
  const counts = new Map<number, number>();
  for (const element of elements) {
    const object = objectOf(collection.valueOf(element));
    if (object !== undefined) counts.set(object, (counts.get(object) ?? 0) + 1);
  }
  return [...counts.values()].includes(1);
}
