import { takeTokens } from "./heap";
import { Machine } from "./machine";
import { rubyString } from "./ruby-string";
import type { SavedImage } from "./saved-image";
import { Snapshot } from "./snapshot";

/** Booting needs this much, whatever a run is allowed. */
export const LEAST_MEGABYTES = 128;

export interface RubySource {
  readonly name: string;
  readonly text: string;
}

/** A booted Ruby with our own code loaded, from which each run takes a clean machine. */
export class Image {
  private isIdleClean = true;

  private constructor(
    private readonly module: WebAssembly.Module,
    private readonly snapshot: Snapshot,
    /** The address of the array that the probe fills with events. */
    readonly events: number,
    private idle: Machine | undefined,
  ) {}

  static async boot(module: WebAssembly.Module, sources: readonly RubySource[], megabytes: number) {
    const machine = await Machine.boot(module, Math.max(megabytes, LEAST_MEGABYTES));
    for (const source of sources) {
      if (machine.evaluate(loading(source)) === undefined) throw loadError(machine, source);
    }
    const events = machine.evaluate("GC.start; IterationProbe::EVENTS")!;
    return new Image(module, machine.snapshot(), events, machine);
  }

  static async load(module: WebAssembly.Module, saved: SavedImage, megabytes: number) {
    const machine = await Machine.load(module, saved, Math.max(megabytes, LEAST_MEGABYTES));
    const snapshot = new Snapshot(machine.memory, saved.unused, saved.workspace);
    return new Image(module, snapshot, saved.events, machine);
  }

  async save(): Promise<SavedImage> {
    const { pageCount, unused, workspace } = this.snapshot;
    const { memory } = await Machine.create(this.module, pageCount, LEAST_MEGABYTES);
    const changes = this.snapshot.changesTo(memory);
    const pages = new Map(changes.map(([page, words]) => [page, new Uint8Array(words.buffer)]));
    return { pageCount, unused, workspace, events: this.events, pages };
  }

  async take(megabytes: number): Promise<Machine> {
    const allowed = Math.max(megabytes, LEAST_MEGABYTES);
    const machine = this.idle;
    this.idle = undefined;
    if (machine?.megabytes !== allowed) return Machine.resume(this.module, this.snapshot, allowed);
    if (!this.isIdleClean) machine.restore(this.snapshot);
    return machine;
  }

  /**
   * Only for a machine whose call returned: after a trap its stack pointer is lost. A memory cannot
   * shrink, so one that grew is dropped too.
   */
  giveBack(machine: Machine): void {
    this.isIdleClean = false;
    if (machine.pageCount === this.snapshot.pageCount) this.idle = machine;
  }
}

function loading({ name, text }: RubySource): string {
  return `RubyVM::InstructionSequence.compile(${rubyString(text)}, "<probe>/${name}").eval`;
}

function loadError(machine: Machine, { name }: RubySource): Error {
  const report = machine.evaluate("[$!.inspect]");
  const cause = report === undefined ? "" : takeTokens(machine.memory, report).join();
  return new Error(`Ruby could not load ${name}.rb: ${cause}`);
}
