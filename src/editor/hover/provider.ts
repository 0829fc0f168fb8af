import * as vscode from "vscode";
import type { Diagnostic } from "../../rules/diagnostic";
import type { Explanation } from "../../explain/explanation";
import { MAX_FILE_BYTES } from "../../sandbox/limits";
import { contains } from "../../source/file";
import { Command } from "../commands";
import type { Core } from "../core/client";
import type { DiagnosticStore } from "../diagnostics/store";
import { isEditable, rangeOf, sourceOf, subjectOf } from "../documents";
import type { FixFinder } from "../fixes/finder";
import { inBackground, log, messageOf } from "../log";
import { importReader } from "../read-source";
import { isOn, severityOf } from "../settings";
import { within } from "../timing";
import { codeBlock, commandLink, escapeText, sentenceMarkdown, type PlaceLinker } from "./markdown";
import { linkerFrom, reveal } from "./links";
import type { SampleRun, SampleRuns } from "./sample-run";
import { tellRun } from "./verdict";

/** Long enough for Ruby's first load; other hovers show meanwhile. */
const RUN_PATIENCE_MS = 4000;
const MOST_INPUTS_SHOWN = 3;

/** In Markdown. */
interface DrawnRun {
  readonly summary: string;
  /** Goes directly under the summary, so that a tick never shows without it. */
  readonly why?: readonly string[];
  readonly drawing?: readonly string[];
}

export class HoverProvider implements vscode.HoverProvider {
  private readonly command = vscode.commands.registerCommand(Command.reveal, reveal);

  constructor(
    private readonly core: Core,
    private readonly store: DiagnosticStore,
    private readonly runs: SampleRuns,
    private readonly fixes: FixFinder,
  ) {}

  async provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    if (!isOn("hovers.enabled", document) || !isEditable(document)) return undefined;
    const explanation = await this.explain(document, document.offsetAt(position), token);
    if (!explanation || token.isCancellationRequested) return undefined;

    const markdown = new vscode.MarkdownString(
      (await this.blocksFor(document, explanation)).join("\n\n"),
    );
    markdown.isTrusted = {
      enabledCommands: [Command.inspectAt, Command.showFixes, Command.reveal],
    };
    return new vscode.Hover(markdown, rangeOf(explanation.place));
  }

  dispose(): void {
    this.command.dispose();
  }

  private async blocksFor(
    document: vscode.TextDocument,
    { title, paragraphs, diagnostic, place, loop }: Explanation,
  ): Promise<string[]> {
    const uri = document.uri.toString();
    const inspect = commandLink("Inspect Iteration", Command.inspectAt, [
      subjectOf(document, loop ?? place),
    ]);
    const link = linkerFrom(document.uri);
    const heading = `**${sentenceMarkdown(title, link)}**`;
    const reasons = paragraphs.map((paragraph) => sentenceMarkdown(paragraph, link));
    if (!diagnostic) return [heading, ...reasons, inspect];

    // A hover shows about ten lines before it scrolls, and the squiggle's message takes the first
    // three. So that message is not repeated, and the run and the links come ahead of the reasons.
    const fix = commandLink("Fix…", Command.showFixes, [uri, diagnostic.change.start]);
    const { summary, why = [], drawing = [] } = await this.drawRun(document, diagnostic);
    const chain = diagnostic.chain?.map(({ name, place }) => link(name, place)).join(" → ");
    const hasSquiggle = isOn("diagnostics.enabled", document);
    const links = hasSquiggle ? `${inspect} · ${fix}` : inspect;
    const verdict = [`${summary} · ${links}`, ...why, ...(chain ? [chain] : [])].join("  \n");
    return [...(hasSquiggle ? [] : [heading]), verdict, ...drawing, ...reasons];
  }

  private async explain(
    document: vscode.TextDocument,
    offset: number,
    token: vscode.CancellationToken,
  ): Promise<Explanation | null> {
    const file = sourceOf(document);
    if (file.text.length > MAX_FILE_BYTES) return null;
    const explanation = await this.core
      .call((service) => service.explain(file, offset, importReader(document.uri)), { token })
      .catch((error: unknown) => {
        if (!token.isCancellationRequested) log().warn(`No hover: ${messageOf(error)}`);
        return null;
      });
    if (explanation?.diagnostic) {
      return severityOf(explanation.diagnostic, document) === undefined ? null : explanation;
    }
    // What a run saw outranks what the text suggests.
    const seen = this.store
      .seenIn(document.uri)
      .find(({ change }) => contains(change, { start: offset, end: offset }));
    if (!seen) return explanation;
    const title = ["Seen in a run of this code"];
    return { place: seen.change, title, paragraphs: [], loop: seen.loop, diagnostic: seen };
  }

  private async drawRun(document: vscode.TextDocument, diagnostic: Diagnostic): Promise<DrawnRun> {
    if (!vscode.workspace.isTrusted) return note("In Restricted Mode nothing runs until you ask");
    const running = this.runs.of(document, diagnostic.loop ?? diagnostic.change);
    // Whoever reads this is likely to want the fixes next.
    inBackground(
      "verify fixes",
      running.then(() => this.fixes.verified(document, diagnostic)),
    );
    try {
      const run = await within(RUN_PATIENCE_MS, running);
      return run
        ? describe(run, linkerFrom(document.uri))
        : note("The loop is still running: hover again to see it");
    } catch (error) {
      return note(`The loop could not be run. ${messageOf(error)}`);
    }
  }
}

function describe({ report, diagram }: SampleRun, link: PlaceLinker): DrawnRun {
  const { label, headline, reasons } = tellRun(report);
  const inputs = report.inputs
    .filter(({ origin }) => origin === "generated" || origin === "user")
    .slice(0, MOST_INPUTS_SHOWN)
    .map(({ name, value }) => `${name} = ${value}\n`);
  return {
    summary: `**${escapeText(label)}** ${sentenceMarkdown(headline, link)}`,
    why: reasons.map((reason) => sentenceMarkdown(reason, link)),
    drawing: diagram === null ? [] : [codeBlock(inputs.join("") + diagram)],
  };
}

function note(text: string): DrawnRun {
  return { summary: `*${escapeText(text)}*` };
}
