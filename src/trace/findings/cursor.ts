import { NONE } from "../store/log";
import type { Change } from "./change";

/**
 * Follows two slots through the shifts of one round: that of the element being visited, and that
 * of the element whose turn is next. Where the cursor then goes on as if nothing had moved, the
 * difference is what it steps over.
 */
export class Cursor {
  /** Where the round began. */
  slot = NONE;
  element = NONE;
  /** The time of the round's visit. */
  since = NONE;
  /** Where the visited element is now; `NONE` once it is removed. */
  elementSlot = NONE;
  /** The latest change that moved or removed the visited element. */
  disturbedAt = NONE;
  /** The latest changes that moved the next element towards the cursor, and away from it. */
  pulledAt = NONE;
  pushedAt = NONE;
  private nextSlot = NONE;

  constructor(private readonly stride: number) {}

  moveTo(slot: number, element: number, time: number): void {
    this.slot = slot;
    this.element = element;
    this.since = time;
    this.elementSlot = element === NONE ? NONE : slot;
    this.nextSlot = slot + this.stride;
  }

  /** Whether `slot` lies beyond `other`, the way the cursor goes. */
  isBeyond(slot: number, other: number): boolean {
    return (slot - other) * this.stride > 0;
  }

  /**
   * Whether the element now in `slot` is still to be visited, if the loop allowed for the shifts.
   */
  isDue(slot: number): boolean {
    return !this.isBeyond(this.nextSlot, slot);
  }

  follow(change: Change): void {
    if (change.removed.length === change.count) return;
    this.followElement(change);
    const before = this.nextSlot;
    this.nextSlot = this.shifted(before, change);
    if (this.isBeyond(before, this.nextSlot)) this.pulledAt = change.time;
    if (this.isBeyond(this.nextSlot, before)) this.pushedAt = change.time;
  }

  /** After a sort or the like, which leaves no slot to follow. */
  followRearrangement(elements: Int32Array, time: number): void {
    const slot = elements.indexOf(this.element);
    if (slot !== this.elementSlot) this.disturbedAt = time;
    this.elementSlot = slot;
    this.nextSlot = this.slot + this.stride;
    this.pushedAt = time;
  }

  /**
   * The slots of the elements that are stepped over, because of shifts, if the cursor moves to
   * `target`.
   */
  slotsPassed(target: number): number[] {
    const unshifted = this.slot + this.stride;
    const limit = this.isBeyond(target, unshifted) ? unshifted : target;
    const slots = [];
    for (let slot = this.nextSlot; this.isBeyond(limit, slot); slot += this.stride)
      slots.push(slot);
    return slots;
  }

  private followElement({ slot, removed, count, time }: Change): void {
    const before = this.elementSlot;
    if (before === NONE) {
      // Backtracking puts back what it took.
      if (slot === this.slot && count > 0 && this.element !== NONE) this.elementSlot = slot;
      return;
    }
    if (before >= slot + removed.length) this.elementSlot += count - removed.length;
    else if (before >= slot + count) this.elementSlot = NONE;
    if (this.elementSlot !== before) this.disturbedAt = time;
  }

  /** A slot whose element is removed passes to the first survivor in the cursor's direction. */
  private shifted(position: number, { slot, removed, count }: Change): number {
    if (position < slot) return position;
    if (position >= slot + removed.length) return position + count - removed.length;
    if (this.stride < 0) return slot - 1;
    const survivor = slot + count;
    const strides = Math.ceil((slot + removed.length - position) / this.stride);
    return survivor + position + strides * this.stride - (slot + removed.length);
  }
}
