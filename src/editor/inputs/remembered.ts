import * as v from "valibot";
import * as vscode from "vscode";
import type { Span } from "../../source/file";
import { sourceOf } from "../documents";
import { inBackground } from "../log";
import { loopKey } from "./loop-key";

export type Inputs = Readonly<Record<string, string>>;

const STORAGE_KEY = "inputs";
const MOST_LOOPS = 200;

const Stored = v.object({
  version: v.literal(1),
  /** Oldest first. Pairs, since an input may be called `constructor`. */
  loops: v.array(v.object({ key: v.string(), inputs: v.array(v.tuple([v.string(), v.string()])) })),
});
type Stored = v.InferOutput<typeof Stored>;

/** The inputs that the user gave to each loop, kept with the workspace. */
export class RememberedInputs {
  /**
   * The name `Untitled-1` gets reused, so an untitled document's inputs are kept in memory only.
   */
  private readonly untitled = new WeakMap<vscode.TextDocument, Stored["loops"]>();
  private readonly renames = vscode.workspace.onDidRenameFiles((event) => this.renamed(event));

  constructor(private readonly state: vscode.Memento) {}

  /** A null `loop` is the whole file. */
  keyOf(document: vscode.TextDocument, loop: Span | null): string {
    return `${document.uri.toString()} ${loop ? loopKey(sourceOf(document), loop.start) : ""}`;
  }

  get(document: vscode.TextDocument, loop: Span | null): Inputs {
    const loops = this.load(document);
    const key = loops.length > 0 && this.keyOf(document, loop);
    return Object.fromEntries(loops.find((stored) => stored.key === key)?.inputs ?? []);
  }

  /** An empty `inputs` removes the loop's entry. */
  set(document: vscode.TextDocument, key: string, inputs: Inputs): void {
    const others = this.load(document).filter((stored) => stored.key !== key);
    const own = Object.keys(inputs).length > 0 ? [{ key, inputs: Object.entries(inputs) }] : [];
    const loops = [...others, ...own].slice(-MOST_LOOPS);
    if (document.isUntitled) this.untitled.set(document, loops);
    else this.store(loops);
  }

  dispose(): void {
    this.renames.dispose();
  }

  /** A key starts with its file's URI, which has no space in it. */
  private renamed({ files }: vscode.FileRenameEvent): void {
    const moves = files.map(({ oldUri, newUri }) => ({ from: `${oldUri}`, to: `${newUri}` }));
    const loops = this.stored().map(({ key, inputs }) => {
      const move = moves.find(
        ({ from }) => key.startsWith(`${from} `) || key.startsWith(`${from}/`),
      );
      return { key: move ? move.to + key.slice(move.from.length) : key, inputs };
    });
    if (loops.length > 0) this.store(loops);
  }

  private load(document: vscode.TextDocument): Stored["loops"] {
    return document.isUntitled ? (this.untitled.get(document) ?? []) : this.stored();
  }

  private store(loops: Stored["loops"]): void {
    const stored: Stored = { version: 1, loops };
    inBackground("remember the inputs", this.state.update(STORAGE_KEY, stored));
  }

  private stored(): Stored["loops"] {
    const stored = this.state.get(STORAGE_KEY);
    return v.is(Stored, stored) ? stored.loops : [];
  }
}
