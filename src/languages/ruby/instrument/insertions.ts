import { applyEdits, type Span } from "../../../source/file";

const Rank = { Closing: 0, Point: 1, Opening: 2 } as const;

interface Insertion {
  readonly at: number;
  readonly text: string;
  readonly rank: number;
  /** Among equal ranks at one offset, lower goes first. */
  readonly order: number;
}

/**
 * Text to add around and between the program's own, which is never moved or removed. Wrappers
 * nest as their spans do, in whatever order they are asked for; of two around one span, the
 * earlier is the outer, unless the later asks to be.
 */
export class Insertions {
  private readonly all: Insertion[] = [];

  constructor(private readonly text: string) {}

  wrap({ start, end }: Span, before: string, after: string, isOutermost = false): void {
    const lead = isOutermost ? 0.5 : 0;
    // `puts@a` must not become the call `puts(…)`.
    const gap = /[\w?!]/.test(this.text[start - 1] ?? "") ? " " : "";
    this.all.push({ at: start, text: gap + before, rank: Rank.Opening, order: -end - lead });
    this.all.push({ at: end, text: after, rank: Rank.Closing, order: -start + lead });
  }

  insert(at: number, text: string): void {
    this.all.push({ at, text, rank: Rank.Point, order: 0 });
  }

  apply(): string {
    const closings = this.all.filter(({ rank }) => rank === Rank.Closing).reverse();
    const others = this.all.filter(({ rank }) => rank !== Rank.Closing);
    const sorted = [...closings, ...others].sort((a, b) => a.rank - b.rank || a.order - b.order);
    return applyEdits(
      this.text,
      sorted.map(({ at, text }) => ({ start: at, end: at, text })),
    );
  }
}
