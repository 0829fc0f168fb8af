// Ties the search, which speaks of the IR, to the two ways of running Ruby: as a program, or a loop by itself.
import type { Datum, Path } from "../../../inputs/datum";
import type { Assembled, AssemblyOptions, PlannedInput, Scene } from "../../../inputs/scene";
import type { PlanRequest } from "../../../inspect/plan";
import type { Span } from "../../../source/file";
import { SnippetBuilder } from "../../../source/snippet";
import * as Ruby from "../syntax/tree";
import type { Excerpt } from "./excerpt";
import type { Files } from "./file/files";
import { isMissing, lacksConstants } from "./file/missing";
import { Outline } from "./file/outline";
import { isDefinition } from "./file/source";
import { Places } from "./places";
import { Printer } from "./print";
import { entrySnippet } from "./write/entry";
import type { Delivered } from "./write/inputs";
import { stringNotation } from "./write/notation";
import { programSnippet } from "./write/program";

const STOOD_IN = "Libraries, constants and methods that are not at hand were stood in for.";

abstract class RubyScene implements Scene {
  readonly entry: Scene["entry"];
  readonly leavesOut: boolean;
  protected readonly places: Places;
  private readonly printer: Printer;

  constructor(
    request: PlanRequest,
    protected readonly files: Files,
    protected readonly excerpt: Excerpt,
    focus: Span,
    isProgram: boolean,
  ) {
    const { source, statements, substitute, leavesOut = false } = excerpt;
    this.leavesOut = leavesOut;
    this.places = new Places(files, excerpt);
    this.printer = new Printer(
      (root) => this.places.textOf(root),
      request.program.callsNamed("today").length > 0,
    );
    this.entry = {
      focus,
      body: statements.map(source.spanOf),
      callsBody: false,
      isProgram,
      replacesData: request.data === "generated",
      substitute: substitute?.name === "self" ? undefined : substitute,
      sourceOf: ({ name, writes }) =>
        writes.length > 0 && (isProgram || /^([A-Z%]|@@)/.test(name)) ? "definition" : "input",
      isLifted: () => false,
    };
  }

  abstract takes(name: string): boolean;
  protected abstract write(inputs: readonly Delivered[], options: AssemblyOptions): Assembled;

  nameOf(site: Path): string | undefined {
    return this.places.at(site)?.name;
  }

  print(datum: Datum, isMember = false): string {
    return this.printer.print(datum, isMember);
  }

  async assemble(planned: readonly PlannedInput[], options: AssemblyOptions): Promise<Assembled> {
    const invalid = planned.find(({ error }) => error);
    if (invalid) {
      const message = stringNotation(`${invalid.name}: ${invalid.error}`);
      return {
        inputs: planned,
        snippet: new SnippetBuilder("rb").write(`raise ArgumentError, ${message}`).build(),
      };
    }
    // An attribute may be given with or without its `@`.
    const bare = ({ name }: PlannedInput) => name.replace(/^@/, "");
    const isRespelled = (input: PlannedInput) =>
      input.origin !== "user" &&
      planned.some(
        (other) => !other.site && other.origin === "user" && bare(other) === bare(input),
      );
    const delivered = planned.flatMap((input) => {
      const delivery = input.site
        ? this.places.at(input.site)?.delivery
        : this.places.named(input.name, this.entry.isProgram);
      return delivery && !isRespelled(input) ? [{ input, delivery }] : [];
    });
    return this.write(delivered, options);
  }
}

export class LoopScene extends RubyScene {
  constructor(request: PlanRequest, files: Files, excerpt: Excerpt, focus: Span) {
    super(request, files, excerpt, focus, false);
  }

  takes(name: string): boolean {
    return !!this.places.named(name, false);
  }

  protected write(inputs: readonly Delivered[], { extensions }: AssemblyOptions): Assembled {
    return {
      snippet: entrySnippet(this.excerpt, this.files.outline, inputs, extensions),
      inputs: inputs.map(({ input }) => input),
    };
  }
}

export class ProgramScene extends RubyScene {
  /** Whether its last run had stand-ins. */
  standsIn = false;
  follows?: Scene["follows"];
  private readonly own: Outline;

  private constructor(
    request: PlanRequest,
    files: Files,
    private readonly kept: readonly Ruby.Node[],
    private readonly focus: Span | null,
  ) {
    const { source, outline, required } = files;
    const statements = kept.filter(
      (node) => !isDefinition(node) || node instanceof Ruby.ConstantWriteNode,
    );
    const excerpt = { source, target: statements, statements, body: outline.top, isStatic: false };
    super(request, files, excerpt, focus ?? { start: 0, end: source.text.length }, true);
    this.own = new Outline([...required.sources, source]);
  }

  /** The program, and the same with stand-ins, for when a library turns out to be missing. */
  static pair(
    request: PlanRequest,
    files: Files,
    kept: readonly Ruby.Node[],
    focus: Span | null,
  ): [ProgramScene, ProgramScene] {
    const [plain, stoodIn] = [
      new ProgramScene(request, files, kept, focus),
      new ProgramScene(request, files, kept, focus),
    ];
    stoodIn.follows = (previous) =>
      !plain.standsIn &&
      previous?.ending.outcome === "threw" &&
      previous.ending.error.name === "LoadError";
    return [plain, stoodIn];
  }

  takes(name: string): boolean {
    return !!this.places.named(name, true);
  }

  override nameOf(site: Path): string | undefined {
    const { outline } = this.files;
    const place = this.places.at(site);
    if (!place || place.delivery.to === "literal") return place?.name;
    // A program lacks only constants and methods. A module that is mixed in at the top may bring any method.
    const isMixedInto = outline.top.items.some((item) => "kind" in item && item.kind === "macro");
    const isMethod =
      site.root.from === "self" &&
      place.delivery.to === "field" &&
      !place.name.startsWith("@") &&
      !isMixedInto;
    return isMethod ||
      (/^[A-Z]/.test(place.name) && isMissing(outline, place.name.split(/::|\./)[0]!))
      ? place.name
      : undefined;
  }

  protected write(all: readonly Delivered[], { isAsIs }: AssemblyOptions): Assembled {
    const { source, required, outline } = this.files;
    const roots = [...this.kept, ...required.sources.map(({ program }) => program)];
    const lacksMethods =
      !!this.focus &&
      all.some(({ delivery }) => delivery.to === "field" && delivery.receiver === "self");
    const standsIn = (this.standsIn =
      !isAsIs && (!!this.follows || lacksMethods || lacksConstants(this.own, roots)));
    const inputs = all.filter(
      ({ delivery, input }) => standsIn || delivery.to === "literal" || input.origin === "user",
    );
    const dropped = source.program.statements.body.filter((node) => !this.kept.includes(node));
    const others = new Outline(outline.sources.filter((one) => !this.own.sources.includes(one)));
    return {
      snippet: programSnippet({ source, required, dropped, standsIn, others }, inputs),
      inputs: inputs.map(({ input }) => input),
      notes: standsIn ? [STOOD_IN] : [],
    };
  }
}
