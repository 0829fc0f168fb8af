import * as vscode from "vscode";
import { MAX_FILE_BYTES } from "../../sandbox/limits";
import { partAt } from "../../source/embedded";
import type { Place, Span } from "../../source/file";
import type { Core } from "../core/client";
import { isSupported, sourceOf } from "../documents";
import { FileCache } from "../file-cache";
import { inBackground } from "../log";
import { Debouncer } from "../timing";
import { otherLoopAt } from "./other-loop";

const CARET_PAUSE_MS = 200;

export interface CaretLoop {
  readonly document: vscode.TextDocument;
  readonly place: Place;
}

/** Knows when the caret rests in a loop other than the inspected one. */
export class CaretWatcher {
  loop: CaretLoop | undefined;
  /** Rises with each move, so that a slow answer about an earlier one is dropped. */
  private moves = 0;
  private readonly loops = new FileCache<Place[]>();
  private readonly pause = new Debouncer(CARET_PAUSE_MS);
  private readonly subscriptions = vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.moved(textEditor)),
    // Moving the focus to the panel leaves no active editor, and must keep the offer.
    vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.moved(editor)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document === this.loop?.document) this.set(undefined);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document === this.loop?.document) this.clear();
    }),
  );

  constructor(
    private readonly core: Core,
    private readonly inspectedIn: (document: vscode.TextDocument) => Span | undefined,
    private readonly onChange: () => void,
  ) {}

  clear(): void {
    this.moves++;
    this.pause.cancel();
    this.set(undefined);
  }

  dispose(): void {
    this.clear();
    this.subscriptions.dispose();
  }

  private moved(editor: vscode.TextEditor): void {
    if (editor !== vscode.window.activeTextEditor) return;
    const move = ++this.moves;
    this.pause.schedule(() => inBackground("find the caret's loop", this.look(editor, move)));
  }

  private async look({ document, selection }: vscode.TextEditor, move: number): Promise<void> {
    if (!isSupported(document)) return this.set(undefined);
    const file = sourceOf(document);
    if (file.text.length > MAX_FILE_BYTES) return this.set(undefined);
    const caret = document.offsetAt(selection.active);
    const code = partAt(file, caret);
    const loops = await this.loops.get(file, code.embedded?.part ?? 0, () =>
      this.core.call((service) => service.loops(code)),
    );
    if (move !== this.moves || sourceOf(document) !== file) return;
    const place = otherLoopAt(loops, caret, this.inspectedIn(document));
    this.set(place && { document, place });
  }

  private set(loop: CaretLoop | undefined): void {
    if (loop?.place === this.loop?.place) return;
    this.loop = loop;
    this.onChange();
  }
}
