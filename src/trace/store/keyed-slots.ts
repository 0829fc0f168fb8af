import { firstIndexWhere } from "../../search-sorted";
import type { Collection } from "./collection";
import { Column } from "./column";
import { NONE } from "./log";

/**
 * Finds a map's or set's entry by its serial number. Entries are always in order of serial number.
 */
export class KeyedSlots {
  private readonly serials = new Column();
  private nextSerial = 0;

  constructor(private readonly collection: Collection) {}

  /** Call once for each new element, in order; an overwrite keeps its entry's number. */
  add(serial = this.nextSerial++): void {
    this.serials.push(serial);
  }

  slotOf(serial: number): number {
    const { collection, serials } = this;
    const slot = firstIndexWhere(collection.length, (k) => serials.at(collection.at(k)) >= serial);
    return slot < collection.length && serials.at(collection.at(slot)) === serial ? slot : NONE;
  }
}
