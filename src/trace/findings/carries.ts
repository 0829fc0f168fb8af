import type { Collection } from "../store/collection";
import type { Change } from "./change";

/** An element left one slot, and its value arrived in another as element `to`. */
export interface Carry {
  readonly from: number;
  readonly to: number;
  /** The slot that it arrived in. */
  readonly slot: number;
  /** The time of the change that completed the carry. */
  readonly time: number;
  /** It arrived by an insertion, and not by overwriting another element. */
  readonly isInserted?: boolean;
}

interface Arrival {
  readonly element: number;
  readonly slot: number;
  readonly time: number;
  /** The element that it overwrote, if it came by a write. */
  readonly over: number | undefined;
}

/**
 * Code moves an element by removing it and storing its value again, which the events show as two
 * unrelated changes. Within one round, this pairs them up by value.
 *
 * An insertion pairs with the latest equal removal, so that backtracking puts each element back
 * as itself. Overwrites pair up only in a round that also cuts the tail, as swap-and-pop does:
 * sorts and shuffles swap slots on purpose, and there an element's identity stays with its slot.
 */
export class Carries {
  private readonly departed = new Map<number, number[]>();
  private readonly inserted = new Map<number, Arrival[]>();
  private readonly written = new Map<number, Arrival>();
  private readonly overwritten: number[] = [];
  private cutAt: number | undefined;

  /** `firstNew` is the first element that arrived in this round. */
  constructor(
    private readonly collection: Collection,
    private readonly firstNew: number,
  ) {}

  /** `isVerbatim`: the stored values were copied from a variable or a slot, and not computed. */
  add(change: Change, isVerbatim: boolean, carried: (carry: Carry) => void): void {
    const { time, slot, removed, first, count } = change;
    if (removed.length === count) return this.addOverwrite(change, isVerbatim);
    if (count === 0 && slot === this.collection.length) this.cutAt = time;
    for (const element of removed) this.depart(element, time, carried);
    if (!isVerbatim) return;
    for (let k = 0; k < count; k++) {
      const arrival = { element: first + k, slot: slot + k, time, over: undefined };
      const from = this.departed.get(this.identityOf(arrival.element))?.pop();
      if (from === undefined) pushTo(this.inserted, this.identityOf(arrival.element), arrival);
      else carried({ from, to: arrival.element, slot: arrival.slot, time, isInserted: true });
    }
  }

  /** At the end of the round: the carries made by overwriting. */
  settle(): Carry[] {
    const time = this.cutAt;
    if (time === undefined || this.written.size === 0) return [];
    for (const element of this.overwritten)
      pushTo(this.departed, this.identityOf(element), element);
    return [...this.written.values()].flatMap(({ element, slot, over }) => {
      const candidates = this.departed.get(this.identityOf(element)) ?? [];
      const index = candidates.findIndex((candidate) => candidate !== over);
      return index === -1
        ? []
        : [{ from: candidates.splice(index, 1)[0]!, to: element, slot, time }];
    });
  }

  private addOverwrite({ time, slot, removed, first }: Change, isVerbatim: boolean): void {
    removed.forEach((over, k) => {
      if (!this.written.delete(over)) this.overwritten.push(over);
      if (isVerbatim)
        this.written.set(first + k, { element: first + k, slot: slot + k, time, over });
    });
  }

  private depart(element: number, time: number, carried: (carry: Carry) => void): void {
    if (this.written.delete(element)) return;
    const arrivals = this.inserted.get(this.identityOf(element)) ?? [];
    const own = element < this.firstNew ? -1 : arrivals.findLastIndex((a) => a.element === element);
    if (own !== -1) return void arrivals.splice(own, 1);
    const arrival = arrivals.pop();
    if (arrival)
      carried({ from: element, to: arrival.element, slot: arrival.slot, time, isInserted: true });
    else pushTo(this.departed, this.identityOf(element), element);
  }

  private identityOf(element: number): number {
    return this.collection.keyOf(element) ?? this.collection.valueOf(element);
  }
}

function pushTo<T>(lists: Map<number, T[]>, key: number, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
