import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from "quickjs-emscripten-core";
import type { Guest, Host } from "../../languages/javascript/probe/bridge";
import type { Batch } from "../../trace/events";
import { decodeBatch } from "./decode";
import { answerIntl } from "./intl";
import { releaseVariant } from "./variant";

const PAGE_BYTES = 65_536;
const PAGES_PER_MEGABYTE = 16;
/** What the WebAssembly module asks for at the least. */
const INITIAL_MEGABYTES = 16;
const MAX_MEGABYTES = 2048;
const KEPT_MEGABYTES = 96;
/** Of the module's 5 MB stack: about as many calls deep as Node allows. */
const STACK_BYTES = 4_000_000;

export interface MachineSetup {
  readonly wasm: WebAssembly.Module;
  readonly megabytes: number;
  /** Scripts to run first, of which one leaves the guest's `start` function in `__iiHeld`. */
  readonly scripts: readonly string[];
  readonly traced: boolean;
  readonly readLibrary: (name: string) => string;
}

/** QuickJS may have no room left for the error that would tell of it. */
class BoundedMemory extends WebAssembly.Memory {
  isExhausted = false;

  /** The allocator asks for less and less; only if its last request fails is the memory spent. */
  override grow(pages: number): number {
    this.isExhausted = true;
    const before = super.grow(pages);
    this.isExhausted = false;
    return before;
  }
}

/** The run that is using the machine. */
export interface Listener {
  print(text: string): void;
  events(decode: () => Batch): void;
  shouldStop(): boolean;
  exit(): void;
}

/**
 * One instance of QuickJS with the runtime and the probe loaded. All its state is in its memory,
 * so copying back an image of that memory gives the next run a clean state in about a millisecond,
 * with nothing to free and nothing that can leak.
 */
export class Machine {
  listener: Listener | undefined;
  private readonly guest: QuickJSHandle;
  /** The pages of the booted memory. Most are blank, and null here. */
  private readonly image: (Uint8Array | null)[];

  static async boot(setup: MachineSetup): Promise<Machine> {
    // QuickJS's own memory limit does not hold in this build; a maximum on the memory does.
    const megabytes = Math.min(Math.max(setup.megabytes, INITIAL_MEGABYTES), MAX_MEGABYTES);
    const memory = new BoundedMemory({
      initial: INITIAL_MEGABYTES * PAGES_PER_MEGABYTE,
      maximum: Math.floor(megabytes * PAGES_PER_MEGABYTE),
    });
    const variant = newVariant(releaseVariant, {
      wasmModule: setup.wasm,
      wasmMemory: memory,
      emscriptenModule: { print() {}, printErr() {} } as never,
    });
    const runtime = (await newQuickJSWASMModuleFromVariant(variant)).newRuntime();
    runtime.setMaxStackSize(STACK_BYTES);
    return new Machine(runtime.newContext(), memory, setup);
  }

  private constructor(
    readonly context: QuickJSContext,
    private readonly memory: BoundedMemory,
    { scripts, traced, readLibrary }: MachineSetup,
  ) {
    context.runtime.setInterruptHandler(() => this.listener?.shouldStop() ?? false);
    for (const script of scripts) context.evalCode(script, "runtime", { type: "global" }).unwrap();
    const start = context.evalCode("[__iiHeld, (__iiHeld = null)][0]").unwrap();
    const host = this.createHost(readLibrary);
    this.guest = context.callFunction(start, context.undefined, host).unwrap();
    if (traced) this.call("installProbe").unwrap();
    this.image = imageOf(memory.buffer);
  }

  get isOutOfMemory(): boolean {
    return this.memory.isExhausted;
  }

  call(method: keyof Guest, ...args: QuickJSHandle[]) {
    return this.context.callMethod(this.guest, method, args);
  }

  /** False if the memory has grown large: it cannot shrink, so the machine is not worth keeping. */
  reset(): boolean {
    this.listener = undefined;
    if (this.isOutOfMemory || this.memory.buffer.byteLength > KEPT_MEGABYTES * 2 ** 20)
      return false;
    const bytes = new Uint8Array(this.memory.buffer);
    this.image.forEach((page, index) => {
      const start = index * PAGE_BYTES;
      if (page) bytes.set(page, start);
      else bytes.fill(0, start, start + PAGE_BYTES);
    });
    return true;
  }

  private createHost(readLibrary: MachineSetup["readLibrary"]): QuickJSHandle {
    const { context } = this;
    const functions: Record<keyof Host, (...args: QuickJSHandle[]) => QuickJSHandle | void> = {
      print: (text) => this.listener?.print(JSON.parse(context.getString(text)) as string),
      send: (tokens, count, texts) =>
        this.listener?.events(() => this.readBatch(tokens, context.getNumber(count), texts)),
      promiseState: (promise) => this.describePromise(promise),
      readLibrary: (name) => context.newString(readLibrary(context.getString(name))),
      intl: (request) => context.newString(answerIntl(context.getString(request))),
      exit: () => this.listener?.exit(),
    };
    const host = context.newObject();
    for (const [name, implementation] of Object.entries(functions)) {
      context.setProp(host, name, context.newFunction(name, implementation));
    }
    return host;
  }

  private readBatch(tokens: QuickJSHandle, count: number, texts: QuickJSHandle): Batch {
    const strings = JSON.parse(this.context.getString(texts)) as unknown[];
    return this.context.getArrayBuffer(tokens).consume(({ value }) => {
      const { buffer } = value.slice(0, count * Float64Array.BYTES_PER_ELEMENT);
      return decodeBatch(new Float64Array(buffer), strings);
    });
  }

  private describePromise(promise: QuickJSHandle): QuickJSHandle | undefined {
    const { context } = this;
    const state = context.getPromiseState(promise);
    if (state.type === "fulfilled" && state.notAPromise) return undefined;
    const pair = context.newArray();
    const define = (index: number) => (value: QuickJSHandle) =>
      context.defineProp(pair, index, { value });
    context.newString(state.type).consume(define(0));
    if (state.type !== "pending") {
      (state.type === "fulfilled" ? state.value : state.error).consume(define(1));
    }
    return pair;
  }
}

function imageOf(memory: ArrayBuffer): (Uint8Array | null)[] {
  const pages = Array.from({ length: memory.byteLength / PAGE_BYTES }, (_, index) => {
    const words = new Int32Array(memory, index * PAGE_BYTES, PAGE_BYTES / 4);
    return isBlank(words) ? null : new Uint8Array(words.slice().buffer);
  });
  // Beyond the allocator's last mark lies memory that it clears before any use.
  return pages.slice(0, pages.findLastIndex((page) => page !== null) + 2);
}

function isBlank(words: Int32Array): boolean {
  for (let at = 0; at < words.length; at++) if (words[at] !== 0) return false;
  return true;
}
