import type { AnyNode } from "acorn";
import type { Site } from "../../../trace/site";

export type SiteFacts = Omit<Site, "start" | "end">;

/** Numbers the sites. One may be referred to, as a loop or a search, before it is described. */
export class Sites {
  readonly all: Site[] = [];
  private readonly numbers = new Map<AnyNode, number>();

  numberOf(node: AnyNode): number {
    let number = this.numbers.get(node);
    if (number === undefined) {
      number = this.all.push({ start: node.start, end: node.end, label: "" }) - 1;
      this.numbers.set(node, number);
    }
    return number;
  }

  /** A site of its own, even where the node has one for another purpose. */
  add({ start, end }: AnyNode, facts: SiteFacts): number {
    return this.all.push({ start, end, ...facts }) - 1;
  }

  describe(node: AnyNode, facts: Partial<SiteFacts>): number {
    const number = this.numberOf(node);
    const known = Object.entries(facts).filter(
      ([, value]) => value !== undefined && value !== false,
    );
    this.all[number] = { ...this.all[number]!, ...Object.fromEntries(known) };
    return number;
  }
}
