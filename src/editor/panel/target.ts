import type * as vscode from "vscode";
import type { InspectRequest } from "../../inspect/report";
import type { Subject } from "../../protocol";
import type { Span } from "../../source/file";
import { sourceOf } from "../documents";
import type { Inputs, RememberedInputs } from "../inputs/remembered";
import { moveSpan, type Change } from "../move-span";
import { limitsFor } from "../settings";

/** The code that the user asked about and its inputs, followed through edits. */
export class Target {
  private inputs: Inputs = {};
  /** Under which the inputs are remembered; unknown until a run has found the loop. */
  private key: string | undefined;

  constructor(
    public document: vscode.TextDocument,
    public selection: Span | null,
    private readonly remembered: RememberedInputs,
  ) {}

  get subject(): Subject {
    return { uri: this.document.uri.toString(), selection: this.selection };
  }

  request(): InspectRequest {
    const { document, selection, inputs } = this;
    return { file: sourceOf(document), selection, inputs, limits: limitsFor(document) };
  }

  /** The code was renamed or saved under a new name. Its inputs go with it. */
  moveTo(document: vscode.TextDocument, selection: Span | null): void {
    this.document = document;
    this.selection = selection;
    if (this.key === undefined) return;
    this.key = this.remembered.keyOf(document, selection);
    if (this.hasInputs()) this.remembered.set(document, this.key, this.inputs);
  }

  followEdit(changes: readonly Change[]): void {
    this.selection &&= moveSpan(this.selection, changes);
  }

  /**
   * Takes note of the code that a run of the current text was about. True if that loop turns out
   * to have remembered inputs, with which it must run again.
   */
  found(focus: Span | null): boolean {
    const oldKey = this.key;
    this.key = this.remembered.keyOf(this.document, focus);
    if (oldKey === undefined) {
      // A caret is lost when a fix rewrites the code around it; the loop's whole span is not.
      const isCaret = this.selection !== null && this.selection.start === this.selection.end;
      if (focus && isCaret) this.selection = { start: focus.start, end: focus.end };
      this.inputs = this.remembered.get(this.document, focus);
      return this.hasInputs();
    }
    if (oldKey !== this.key && this.hasInputs()) {
      this.remembered.set(this.document, oldKey, {});
      this.remembered.set(this.document, this.key, this.inputs);
    }
    return false;
  }

  /** A null value goes back to the file's or a generated one. */
  setInput(name: string, value: string | null): void {
    const others = Object.entries(this.inputs).filter(([other]) => other !== name);
    this.inputs = Object.fromEntries(value === null ? others : [...others, [name, value]]);
    this.key ??= this.remembered.keyOf(this.document, this.selection);
    this.remembered.set(this.document, this.key, this.inputs);
  }

  private hasInputs(): boolean {
    return Object.keys(this.inputs).length > 0;
  }
}
