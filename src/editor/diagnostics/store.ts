import * as vscode from "vscode";
import type { Diagnostic } from "../../rules/diagnostic";
import { overlaps, type Place, type SourceFile } from "../../source/file";
import { placeOf } from "../../source/lines";
import type { Target } from "../documents";
import { moveSpan, type Change } from "../move-span";
import { present } from "./present";

interface Entry {
  readonly target: Target;
  /** From the text. */
  predicted: readonly Diagnostic[];
  /** From a run on real data. */
  seen: readonly Diagnostic[];
}

/** Each file's diagnostics, and their squiggles. */
export class DiagnosticStore {
  private readonly squiggles = vscode.languages.createDiagnosticCollection("iterationInspector");
  private readonly entries = new Map<string, Entry>();

  /** Those that are shown: a finding that was also predicted counts once. */
  get(uri: vscode.Uri): { diagnostic: Diagnostic; shown: vscode.Diagnostic }[] {
    const entry = this.entries.get(uri.toString());
    if (!entry) return [];
    const isPredicted = ({ rule, change }: Diagnostic) =>
      entry.predicted.some((other) => other.rule === rule && overlaps(other.change, change));
    return [...entry.predicted, ...entry.seen.filter((seen) => !isPredicted(seen))].flatMap(
      (diagnostic) => {
        const shown = present(diagnostic, entry.target);
        return shown ? [{ diagnostic, shown }] : [];
      },
    );
  }

  seenIn(uri: vscode.Uri): Diagnostic[] {
    const seen = this.entries.get(uri.toString())?.seen ?? [];
    return this.get(uri)
      .map(({ diagnostic }) => diagnostic)
      .filter((diagnostic) => seen.includes(diagnostic));
  }

  has(uri: vscode.Uri): boolean {
    return this.entries.has(uri.toString());
  }

  setPredicted(target: Target, predicted: readonly Diagnostic[]): void {
    this.update(target, { predicted });
  }

  setSeen(target: Target, file: SourceFile, findings: readonly Diagnostic[]): void {
    const seen = findings.filter((one) => one.change.path === file.path);
    this.update(target, { seen });
  }

  /**
   * Carries the predictions over an edit, so that they stay on their code for as long as the text
   * does not parse. What a run saw no longer holds. `file` gives the text after the edit.
   */
  followEdit(uri: vscode.Uri, changes: readonly Change[], file: () => SourceFile): void {
    const entry = this.entries.get(uri.toString());
    if (!entry) return;
    const move = (place: Place) =>
      place.path === uri.path ? placeOf(file(), moveSpan(place, changes)) : place;
    entry.seen = [];
    entry.predicted = entry.predicted
      .map((old) => ({
        ...old,
        change: move(old.change),
        loop: old.loop && move(old.loop),
        via: old.via && move(old.via),
        chain: old.chain?.map((link) => ({ ...link, place: move(link.place) })),
      }))
      .filter(({ change }) => change.start < change.end);
  }

  /** Also makes VS Code ask again for the light bulb's actions. */
  publish(uri: vscode.Uri): void {
    const shown = this.get(uri).map((one) => one.shown);
    if (shown.length > 0) this.squiggles.set(uri, shown);
    else if (this.squiggles.has(uri)) this.squiggles.delete(uri);
  }

  publishAll(): void {
    for (const { target } of this.entries.values()) this.publish(target.uri);
  }

  /** Forgets a file, or all the files in a folder. */
  delete(uri: vscode.Uri): void {
    const prefix = `${uri.toString()}/`;
    for (const [key, { target }] of this.entries) {
      if (!`${key}/`.startsWith(prefix)) continue;
      this.entries.delete(key);
      this.squiggles.delete(target.uri);
    }
  }

  dispose(): void {
    this.squiggles.dispose();
  }

  private update({ uri, languageId }: Target, parts: Partial<Entry>): void {
    const key = uri.toString();
    const target = { uri, languageId };
    const entry = { predicted: [], seen: [], ...this.entries.get(key), ...parts, target };
    if (entry.predicted.length + entry.seen.length > 0) this.entries.set(key, entry);
    else this.entries.delete(key);
    this.publish(uri);
  }
}
