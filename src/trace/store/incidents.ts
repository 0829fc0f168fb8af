import { FINDING_KINDS, type FindingKind } from "../finding";
import { NONE } from "./log";
import { Table } from "./table";

/** What went wrong with one element. A finding groups the incidents that have one cause. */
export interface Incident {
  readonly kind: FindingKind;
  readonly run: number;
  /** The collection that `element` is in, which a stale index need not have come from. */
  readonly collection: number;
  /** The time of the change or expression to blame. */
  readonly cause: number;
  /** The time at which the harm shows. */
  readonly time: number;
  readonly element: number;
  /** For a stale index: the element that it stood for. */
  readonly intended?: number;
}

export class Incidents extends Table {
  constructor() {
    super(7);
  }

  add(incident: Incident): number {
    const row = this.addRow();
    this.set(row, 0, FINDING_KINDS.indexOf(incident.kind));
    this.set(row, 1, incident.run);
    this.set(row, 2, incident.collection);
    this.set(row, 3, incident.cause);
    this.set(row, 4, incident.time);
    this.set(row, 5, incident.element);
    this.set(row, 6, incident.intended ?? NONE);
    return row;
  }

  /** Takes back a suspicion that later steps disproved. */
  retract(row: number): void {
    this.set(row, 0, NONE);
  }

  at(row: number): Incident | undefined {
    const kind = FINDING_KINDS[this.get(row, 0)];
    if (!kind) return undefined;
    return {
      kind,
      run: this.get(row, 1),
      collection: this.get(row, 2),
      cause: this.get(row, 3),
      time: this.get(row, 4),
      element: this.get(row, 5),
      intended: this.get(row, 6),
    };
  }
}
