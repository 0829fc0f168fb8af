import { DeepStacks, WORKSPACE_BYTES } from "./deep-stacks";
import type { SavedImage } from "./saved-image";
import { PAGE_BYTES, type PageRange, Snapshot } from "./snapshot";
import { System } from "./system";

const PAGES_A_MEGABYTE = 16;
/** Enough for the module's stack and data. */
const INITIAL_PAGES = 35 * PAGES_A_MEGABYTE;
/** The C stack comes first in the memory, and holds nothing between calls. */
const STACK = { first: 0, end: 16 * PAGES_A_MEGABYTE };
/** Free heap in a snapshot. A run that fits in it leaves a machine that can be used again. */
const SPARE_PAGES = 32 * PAGES_A_MEGABYTE;
const INIT = "ruby-init: func(args: list<string>) -> ()";
const EVALUATE = "rb-eval-string-protect: func(str: string) -> tuple<handle<rb-abi-value>, s32>";
const ARGUMENTS = ["ruby", "-EUTF-8", "-W0", "--disable-gems", "-e_=0"];

/** Ruby code called the bridge to JavaScript, of which every function is a refusal. */
export class BridgeRefused extends Error {}

/**
 * One instance of CRuby. It is driven through two of its exports and not through the package's
 * `RubyVM`, whose job is to connect Ruby to the host's JavaScript.
 */
export class Machine {
  private constructor(
    private readonly exports: WebAssembly.Exports,
    readonly memory: WebAssembly.Memory,
    readonly system: System,
    private readonly stacks: DeepStacks,
    readonly megabytes: number,
  ) {}

  static async boot(module: WebAssembly.Module, megabytes: number): Promise<Machine> {
    const machine = await Machine.create(module, INITIAL_PAGES, megabytes);
    machine.call("_initialize");
    machine.stacks.workspace = machine.allocate(WORKSPACE_BYTES);
    const strings = Uint32Array.from(ARGUMENTS.flatMap((argument) => machine.storeText(argument)));
    machine.call(INIT, machine.store(new Uint8Array(strings.buffer)), ARGUMENTS.length);
    return machine;
  }

  static async resume(module: WebAssembly.Module, snapshot: Snapshot, megabytes: number) {
    const machine = await Machine.create(module, snapshot.pageCount, megabytes);
    snapshot.writeTo(machine.memory);
    machine.stacks.workspace = snapshot.workspace;
    return machine;
  }

  static async load(module: WebAssembly.Module, saved: SavedImage, megabytes: number) {
    const machine = await Machine.create(module, saved.pageCount, megabytes);
    const bytes = new Uint8Array(machine.memory.buffer);
    for (const [page, contents] of saved.pages) bytes.set(contents, page * PAGE_BYTES);
    machine.stacks.workspace = saved.workspace;
    return machine;
  }

  /** An instance that has run nothing. */
  static async create(module: WebAssembly.Module, initial: number, megabytes: number) {
    const maximum = Math.max(initial, Math.floor(megabytes * PAGES_A_MEGABYTE));
    const memory = new WebAssembly.Memory({ initial, maximum });
    const system = new System(memory);
    const stacks = new DeepStacks(memory);
    const { exports } = await WebAssembly.instantiate(module, {
      ...refusals(module),
      env: { memory, switching_stack: stacks.switching.bind(stacks) },
      wasi_snapshot_preview1: system.imports,
    });
    return new Machine(exports, memory, system, stacks, megabytes);
  }

  get pageCount(): number {
    return this.memory.buffer.byteLength / PAGE_BYTES;
  }

  get isNearlyFull(): boolean {
    return this.pageCount > 0.9 * this.megabytes * PAGES_A_MEGABYTE;
  }

  /** Gives the address of the code's value, or nothing if it raised. */
  evaluate(code: string): number | undefined {
    const result = this.call(EVALUATE, ...this.storeText(code));
    const [value, status] = new Uint32Array(this.memory.buffer, result, 2);
    return status === 0 ? value : undefined;
  }

  snapshot(): Snapshot {
    const size = SPARE_PAGES * PAGE_BYTES;
    const spare = this.allocate(size);
    this.call("cabi_realloc", spare, size, 4, 1);
    const { workspace } = this.stacks;
    const unused = [STACK, innerPagesOf(spare, size), innerPagesOf(workspace, WORKSPACE_BYTES)];
    return new Snapshot(this.memory, unused, workspace);
  }

  restore(snapshot: Snapshot): void {
    snapshot.writeOver(this.memory);
    this.system.reset();
    this.stacks.reset();
  }

  private call(name: string, ...values: number[]): number {
    return (this.exports[name] as (...values: number[]) => number)(...values) >>> 0;
  }

  private allocate(size: number): number {
    return this.call("cabi_realloc", 0, 0, 4, size);
  }

  private store(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    new Uint8Array(this.memory.buffer).set(bytes, address);
    return address;
  }

  private storeText(text: string): [address: number, length: number] {
    const bytes = new TextEncoder().encode(`${text}\0`);
    return [this.store(bytes), bytes.length];
  }
}

/** The allocator keeps its records at the two ends of a block. */
function innerPagesOf(address: number, size: number): PageRange {
  const first = Math.floor(address / PAGE_BYTES) + 2;
  return { first, end: first + size / PAGE_BYTES - 4 };
}

function refusals(module: WebAssembly.Module): WebAssembly.Imports {
  const imports: WebAssembly.Imports = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    (imports[group] ??= {})[name] = () => {
      throw new BridgeRefused();
    };
  }
  // The handle of a Ruby value is simply its address.
  imports.canonical_abi!["resource_new_rb-abi-value"] = (address: number) => address;
  return imports;
}
