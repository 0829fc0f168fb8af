import { WASI } from "@bjorn3/browser_wasi_shim";
import * as nodes from "@ruby/prism/src/nodes.js";
import type { Node, ProgramNode } from "@ruby/prism/src/nodes.js";
import { parsePrism } from "@ruby/prism/src/parsePrism.js";
import type { ReadAsset } from "../../../platform";
import type { Span } from "../../../source/file";
import { ParseError } from "../../../source/parse-error";

interface ByteRange {
  readonly startOffset: number;
  readonly length: number;
}

export interface ParsedRuby {
  readonly text: string;
  readonly program: ProgramNode;
  readonly comments: readonly Span[];
  /** Prism counts UTF-8 bytes; this gives the UTF-16 span of a node or one of its locations. */
  spanOf(part: Node | ByteRange): Span;
  textOf(part: Node | ByteRange): string;
}

// Prism 1.9 drops the lists from `compactChildNodes` in any node that also has an optional child:
// a method's parameters, the branches of a `case`, the targets of a multiple assignment.
for (const { prototype } of Object.values(nodes)) {
  prototype.compactChildNodes = function (this: Node) {
    return this.childNodes().filter((child) => child != null);
  };
}

let loading: Promise<void> | undefined;
let module: WebAssembly.Module | undefined;
let prism: WebAssembly.Exports | undefined;

/** Must have finished before `parseRuby` is called. */
export function loadRubyParser(readAsset: ReadAsset): Promise<void> {
  return (loading ??= (async () => {
    module = await WebAssembly.compile(await readAsset("prism.wasm"));
  })());
}

function startPrism(): WebAssembly.Exports {
  if (!module) throw new Error("The Ruby parser has not been loaded.");
  const wasi = new WASI([], [], [], { debug: false });
  const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi.wasiImport });
  wasi.initialize(instance as never);
  return instance.exports;
}

function runPrism(text: string): ReturnType<typeof parsePrism> {
  prism ??= startPrism();
  try {
    return parsePrism(prism, withoutEncodingComment(text), { version: "4.0" });
  } catch (error) {
    // A trap leaves the instance's stack and heap as they were, and the next file would fail too.
    prism = undefined;
    const isOverflow = error instanceof RangeError || error instanceof WebAssembly.RuntimeError;
    throw isOverflow ? new ParseError("The code is nested too deeply", 0) : error;
  }
}

/** Throws `ParseError`. */
export function parseRuby(text: string): ParsedRuby {
  const result = runPrism(text);
  const toUnits = offsetConverter(text);
  const spanOf = (part: Node | ByteRange): Span => {
    const { startOffset, length } = "location" in part ? part.location : part;
    return { start: toUnits(startOffset), end: toUnits(startOffset + length) };
  };
  const [error] = result.errors;
  if (error) throw new ParseError(error.message, spanOf(error.location).start);
  return {
    text,
    program: result.value,
    comments: result.comments.map(({ location }) => spanOf(location)),
    spanOf,
    textOf(part) {
      const { start, end } = spanOf(part);
      return text.slice(start, end);
    },
  };
}

/** The text is already decoded and Prism gets it as UTF-8, whatever the file was saved in. */
function withoutEncodingComment(text: string): string {
  return text.replace(/^((?:#!.*\r?\n)?[ \t]*#.*?)coding(?=\s*[:=])/i, "$1      ");
}

function offsetConverter(text: string): (byte: number) => number {
  if (!/[\u0080-\uffff]/.test(text)) return (byte) => byte;
  const units = new Uint32Array(text.length * 3 + 1).fill(text.length);
  let byte = 0;
  for (let unit = 0; unit < text.length;) {
    const point = text.codePointAt(unit)!;
    const size = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    units.fill(unit, byte, (byte += size));
    unit += size === 4 ? 2 : 1;
  }
  return (offset) => units[offset] ?? text.length;
}
