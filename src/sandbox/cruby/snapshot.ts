export const PAGE_BYTES = 65_536;
const PAGE_WORDS = PAGE_BYTES / 4;

export interface PageRange {
  readonly first: number;
  readonly end: number;
}

/**
 * The memory of an idle machine. Most of it is either unused or zero, and touching a page for the
 * first time is what costs, so only the other pages are kept and written back.
 */
export class Snapshot {
  readonly pageCount: number;
  private readonly filled = new Map<number, Int32Array>();
  private readonly blank: number[] = [];

  constructor(
    memory: WebAssembly.Memory,
    readonly unused: readonly PageRange[],
    /** The address that `DeepStacks` uses. */
    readonly workspace: number,
  ) {
    this.pageCount = memory.buffer.byteLength / PAGE_BYTES;
    for (let page = 0; page < this.pageCount; page++) {
      if (unused.some(({ first, end }) => first <= page && page < end)) continue;
      const words = wordsOf(memory, page);
      if (isBlank(words)) this.blank.push(page);
      else this.filled.set(page, words.slice());
    }
  }

  /** Enough for a new instance, whose memory is zero but for the module's own data. */
  writeTo(memory: WebAssembly.Memory): void {
    for (const [page, words] of this.filled) wordsOf(memory, page).set(words);
  }

  /** The pages in which it differs from a new instance's memory. */
  changesTo(fresh: WebAssembly.Memory): [page: number, words: Int32Array][] {
    const pages = [
      ...this.filled,
      ...this.blank.map((page) => [page, new Int32Array(PAGE_WORDS)] as const),
    ];
    return pages.flatMap(([page, words]) => {
      const initial = wordsOf(fresh, page);
      return words.every((word, index) => word === initial[index])
        ? []
        : [[page, words] as [number, Int32Array]];
    });
  }

  writeOver(memory: WebAssembly.Memory): void {
    for (const page of this.blank) wordsOf(memory, page).fill(0);
    this.writeTo(memory);
  }
}

function wordsOf(memory: WebAssembly.Memory, page: number): Int32Array {
  return new Int32Array(memory.buffer, page * PAGE_BYTES, PAGE_WORDS);
}

function isBlank(words: Int32Array): boolean {
  for (let index = 0; index < words.length; index++) if (words[index] !== 0) return false;
  return true;
}
