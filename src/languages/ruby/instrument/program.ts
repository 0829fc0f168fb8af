import type { Span } from "../../../source/file";
import type { Site } from "../../../trace/site";
import type { ParsedRuby } from "../syntax/parse";
import * as prism from "../syntax/tree";
import { type Node, parentsOf } from "../syntax/tree";
import { Insertions } from "./insertions";
import { argumentsOf, asCall, isMethodBoundary, walkCode, words } from "./nodes";
import { type Variable, Variables } from "./variables";

export const RECORDER = "::IterationProbe::RECORDER";
const READER_DECLARATIONS = words("attr_reader attr_accessor");
const LONGEST_NAME = 40;

/** What the code inside an instrumented loop needs to know of it. */
export interface Loop {
  readonly site: number;
  /** The local variable that holds its run. */
  readonly run: string;
  readonly body: Node | null;
  /** What it walks; null for `self`. */
  readonly collection: Node | null;
  readonly cursor?: Variable;
  /** The visited slot, less the cursor variable at the start of a round. */
  readonly offset?: number;
  readonly element?: Variable;
  /** Its cursor is a variable of the program. */
  readonly isCounter?: boolean;
  /** Only `break` ends it, often upon reading past the end. */
  readonly hasNoTest?: boolean;
  /** For a drain, the calls that take from its end. */
  readonly takes?: readonly Node[];
}

/** A program while it is being instrumented. */
export class Program {
  readonly sites: Site[] = [];
  readonly loops = new Map<Node, Loop>();
  readonly insertions: Insertions;
  readonly variables: Variables;
  readonly definedMethods = new Map<string, prism.DefNode>();
  /** Methods that only give a field. */
  readonly readers = new Set<string>();
  private readonly parents: Map<Node, Node>;
  private readonly held = new Map<Node, string>();
  private localCount = 0;

  constructor(readonly parsed: ParsedRuby) {
    this.insertions = new Insertions(parsed.text);
    this.variables = new Variables(parsed.program);
    this.parents = parentsOf(parsed.program);
    walkCode(parsed.program, (node) => {
      if (node instanceof prism.DefNode) this.definedMethods.set(node.name, node);
      const declaration = asCall(node, READER_DECLARATIONS);
      for (const name of declaration ? argumentsOf(declaration) : []) {
        if (name instanceof prism.SymbolNode) this.readers.add(name.unescaped.value);
      }
    });
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  /** From the parent outwards, as far as the method or class around the node. */
  *ancestorsOf(node: Node): Generator<Node> {
    for (let at = this.parents.get(node); at; at = this.parents.get(at)) {
      yield at;
      if (isMethodBoundary(at)) return;
    }
  }

  addSite(node: Node, site: Omit<Site, keyof Span>): number {
    return this.sites.push({ ...this.parsed.spanOf(node), ...site }) - 1;
  }

  describe(site: number, facts: Partial<Site>): void {
    this.sites[site] = { ...this.sites[site]!, ...facts };
  }

  /** The code on one line, cut short if need be. */
  nameOf(node: Node | null): string {
    if (!node) return "self";
    const { start, end } = this.parsed.spanOf(node);
    const text = this.parsed.text.slice(start, Math.min(end, start + 10 * LONGEST_NAME));
    const name = text.replace(/\s+(?=&?\.)/g, "").replace(/\s+/g, " ");
    return name.length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME - 1).join("")}…` : name;
  }

  newLocal(): string {
    return `__probe${this.localCount++}`;
  }

  /** Puts the node, in parentheses of its own, between two texts that make one expression of it. */
  wrap(node: Node, before: string, after: string): void {
    this.insertions.wrap(this.parsed.spanOf(node), `(${before}(`, `)${after})`);
  }

  /** A name for a receiver's value, good once it has been evaluated. It is never evaluated again. */
  hold(receiver: Node | null): string {
    if (!receiver || receiver instanceof prism.SelfNode) return "self";
    let local = this.held.get(receiver);
    if (!local) {
      this.held.set(receiver, (local = this.newLocal()));
      this.wrap(receiver, `${local}=`, "");
    }
    return local;
  }
}
