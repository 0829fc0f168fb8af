import type * as vscode from "vscode";
import type { Fix, FixOptions } from "../../fixes/fix";
import type { Diagnostic } from "../../rules/diagnostic";
import type { SourceFile, TextEdit } from "../../source/file";
import { FINDING_KINDS } from "../../trace/finding";
import type { Core } from "../core/client";
import { sourceOf } from "../documents";
import { FileCache } from "../file-cache";
import type { Inputs, RememberedInputs } from "../inputs/remembered";
import { importReader } from "../read-source";
import { severityOf } from "../settings";
import { Queue } from "../timing";

/** Asks the core for a diagnostic's fixes, once for each version of the document. */
export class FixFinder {
  private readonly answers = new FileCache<Fix[]>();
  private readonly silences = new FileCache<TextEdit | null>();
  private readonly verifications = new Queue();

  constructor(
    private readonly core: Core,
    private readonly inputs: RememberedInputs,
  ) {}

  /** Runs nothing. */
  unverified(document: vscode.TextDocument, diagnostic: Diagnostic): Promise<Fix[]> {
    const file = sourceOf(document);
    const find = () => this.find(document, file, diagnostic, { verify: false });
    return this.answers.get(file, [diagnostic], find);
  }

  /** Re-runs each fix. Gives none if the text changed before its turn came, as it does in typing. */
  verified(
    document: vscode.TextDocument,
    diagnostic: Diagnostic,
    inputs: Inputs = this.inputs.get(document, diagnostic.loop),
  ): Promise<Fix[]> {
    const file = sourceOf(document);
    const verify = async () =>
      sourceOf(document) === file
        ? this.find(document, file, diagnostic, { verify: true, inputs })
        : [];
    return this.answers.get(file, [diagnostic, inputs], () => this.verifications.add(verify));
  }

  silence(document: vscode.TextDocument, diagnostic: Diagnostic): Promise<TextEdit | null> {
    const file = sourceOf(document);
    const find = () => this.core.call((service) => service.silence(file, diagnostic));
    return this.silences.get(file, diagnostic, find);
  }

  /** Those of a run's diagnostics that no comment in the file silences. */
  unsilenced(file: SourceFile, diagnostics: readonly Diagnostic[]): Promise<Diagnostic[]> {
    return this.core.call((service) => service.unsilenced(file, diagnostics));
  }

  /** All the safe fixes, but for those of rules that the settings switch off. */
  safeEdits(document: vscode.TextDocument): Promise<TextEdit[] | null> {
    const file = sourceOf(document);
    const disabled = FINDING_KINDS.filter(
      (rule) => severityOf({ rule, severity: "warning" } as Diagnostic, document) === undefined,
    );
    return this.core.call((service) => service.fixAll(file, disabled, importReader(document.uri)));
  }

  forget(): void {
    this.answers.clear();
  }

  private find(
    { uri }: vscode.TextDocument,
    file: SourceFile,
    diagnostic: Diagnostic,
    options: FixOptions,
  ): Promise<Fix[]> {
    return this.core.call((service) => service.fixes(file, diagnostic, options, importReader(uri)));
  }
}
