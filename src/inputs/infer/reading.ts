import type { AnalyzedProgram } from "../../analysis/program";
import type { Class, Code, Func, Label, Loop } from "../../ir/code";
import type { Variable } from "../../ir/scope";
import type { Span } from "../../source/file";
import { allOf, formula } from "../expr";
import {
  type Condition,
  Evidence,
  type Expr,
  type Kind,
  type Root,
  type Step,
  Value,
} from "../value";
import type { Vocabulary } from "../vocabulary";

/** The code that is to run, and what the program around it will hold. */
export interface Entry {
  readonly program: AnalyzedProgram;
  readonly vocabulary: Vocabulary;
  readonly focus: Span;
  /** The statements of the inspected file to run. */
  readonly body: readonly Span[];
  /** The body is one function, which is called. */
  readonly callsBody: boolean;
  /** Where the focus is a call such as `each(list, callback)`: the loop that it runs. */
  readonly walker?: Loop;
  /** It is the top of the file, where an empty collection is data like any other. */
  readonly isProgram: boolean;
  /** The collections that the file spells out give way to generated ones. */
  readonly replacesData: boolean;
  /** An expression for which an input is put in. */
  readonly substitute?: Span;
  /**
   * What gives a variable its value. `definition`: its own declaration, which is copied.
   * `self`: it is the object whose method runs. `provided`: something that needs no input.
   */
  sourceOf(variable: Variable, code: Code): "definition" | "input" | "self" | "provided";
  /** Its declaration stands in the code that runs, but is taken out. */
  isLifted(variable: Variable, code: Code): boolean;
}

/** What one reading of the code learns for the next, by the ids of values. */
export class Lessons {
  readonly kinds = new Map<string, Kind>();
  readonly walked = new Set<string>();
  readonly classes = new Map<string, Class>();
  /** A value that is another one, as a child's `parent` is its owner. */
  readonly aliases = new Map<string, readonly Value[]>();
  /** The literals that give way to inputs. */
  readonly replaced = new Set<Code>();

  /** Counts the lessons that change which code the next reading runs. */
  get size(): number {
    return this.classes.size + this.aliases.size + this.replaced.size;
  }
}

export interface Change {
  readonly code: Code;
  readonly collection: Expr;
  readonly removes: boolean;
  readonly added: readonly Expr[];
  readonly route: readonly Condition[];
  /** The loops that were running. */
  readonly walks: readonly Walk[];
}

export interface Walk {
  readonly loop: Loop;
  readonly collection: Expr;
  readonly isInFocus: boolean;
}

export interface Frame {
  readonly fn: Func;
  readonly args: readonly Expr[];
  readonly block: Expr | undefined;
  /** Its arguments are inputs. */
  readonly isEntry?: boolean;
}

export interface Arrival {
  readonly to: Label | null;
  readonly path: readonly Condition[];
  readonly value: Expr;
}

const MOST_STEPS = 25_000;

/**
 * One pass over the code that is to run. It takes both arms of every test, and notes how each
 * value from outside is used, and which tests stand on the way to each change.
 */
export class Reading {
  readonly roots = new Map<Variable | Code | string, Value>();
  /** The tests passed on the way here; null in code that cannot be reached. */
  path: readonly Condition[] | null = [];
  readonly frames: Frame[] = [];
  /** The calls that are being read. */
  readonly openCalls: Code[] = [];
  /** A call that is taken for unknown code, although a method of its name is at hand. */
  unknownCall: Code | undefined;
  /** Whether a value is given a class of the program's because that has a method of the right name. */
  guessesClasses = true;
  /** Reads what other code does while the loop runs. */
  duringLoop: ((walk: Walk) => void) | undefined;
  readonly openWalks: Walk[] = [];
  arrivals: Arrival[] = [];
  /** What the running loops hand to their bodies, by role. */
  readonly givens = new Map<Loop, Readonly<Record<string, Expr>>>();
  /** The result of the first unknown call in the `try` that is running. */
  risky: { call?: Value } | undefined;
  /** How many recursions, and second rounds of loops, lie above the code being read. */
  level = 0;
  focusDepth = 0;
  /** What the generator that is being read has yielded. */
  readonly yielded: Expr[] = [];
  /** Is told of each element that goes into a collection of the inputs. */
  onStore: ((collection: Value, item: Expr) => unknown) | undefined;

  /** The tests on the way to the focus; undefined until the code gets there. */
  reach: readonly Condition[] | undefined;
  /** The tests that let loops with no cursor begin. */
  readonly entering: Condition[] = [];
  readonly walks: Walk[] = [];
  /** The loop that does the walking, where the one in focus walks an object with an `each` of its own. */
  innerWalker: Loop | undefined;
  readonly changes: Change[] = [];
  /** The ways to each test's arms in the focus, and to each `throw`. */
  readonly branches: (readonly Condition[])[] = [];
  readonly throws: (readonly Condition[])[] = [];
  /** The ways to each step by which the body moves a cursor back. */
  readonly compensations: (readonly Condition[])[] = [];
  /** The calls of unknown code in the focus. */
  readonly unknownCalls: {
    readonly result: Value;
    readonly code: Code;
    readonly via: readonly Code[];
    readonly route: readonly Condition[];
  }[] = [];
  /** What each name and slot in a test stood for when it was first read. */
  readonly meanings = new Map<Code, Expr>();
  /** What the reading takes for granted, though the code does not show it. Each completes "If …". */
  readonly suppositions = new Set<string>();
  /** The methods that were called on values of the language's own, and that it does not have. */
  readonly extensions = new Set<string>();

  private readonly store = new Map<
    Variable | Value,
    { expr: Expr; latest: Expr; path: readonly Condition[] }
  >();
  private steps = 0;

  /** The parts of the interpreter call it back through `interpret`, and need not import each other. */
  constructor(
    readonly entry: Entry,
    readonly lessons: Lessons,
    private readonly interpret: (code: Code, reading: Reading) => Expr,
  ) {}

  evaluate(code: Code): Expr {
    this.steps++;
    return this.interpret(code, this);
  }

  get isSpent(): boolean {
    return this.steps > MOST_STEPS;
  }

  get isInFocus(): boolean {
    return this.openWalks.some(({ isInFocus }) => isInFocus);
  }

  newValue(name: string, step: Step, parent?: Value): Value {
    const value = new Value(name, step, parent, this.level);
    const { kinds, walked, classes } = this.lessons;
    value.suggest(kinds.get(value.id), 1.5);
    value.isWalked = walked.has(value.id);
    value.cls = classes.get(value.id);
    if (value.cls) value.suggest(kinds.get(value.id) ?? "object", Evidence.Declared);
    value.isExternal = !!parent?.isExternal;
    return value;
  }

  rootValue(
    key: Variable | Code | string,
    name: string,
    root: Root,
    prepare?: (value: Value) => void,
  ): Value {
    let value = this.roots.get(key);
    if (!value) {
      const unique = typeof key === "string" ? key : "first" in key ? key.first : key.id;
      value = Object.assign(this.newValue(`${name}#${unique}`, "root"), { root });
      this.roots.set(key, value);
      prepare?.(value);
    }
    return value;
  }

  /** Runs code under one more test, and gives the path at its end. The reading's path is kept. */
  under<T>(conditions: readonly Condition[], action: () => T): [T, readonly Condition[] | null] {
    const before = this.path;
    this.path = [...(before ?? []), ...conditions];
    const result = action();
    const after = this.path;
    this.path = before;
    return [result, after];
  }

  stored(place: Variable | Value): Expr | undefined {
    return this.store.get(place)?.expr;
  }

  /** What is assigned under a test takes the place of the old value only where that test holds. */
  assign(place: Variable | Value, expr: Expr, old?: Expr): void {
    const path = this.path ?? [];
    const known = this.store.get(place);
    const since = path.slice(sharedLength(path, known?.path ?? []));
    const isCertain = !old || since.length === 0;
    this.store.set(
      place,
      isCertain
        ? { expr, latest: expr, path }
        : {
            expr: formula("if", allOf(since), expr, old),
            latest: expr,
            path: path.slice(0, -since.length),
          },
    );
  }

  /** What was assigned last, under whichever tests. */
  latest(place: Variable): Expr | undefined {
    return this.store.get(place)?.latest;
  }

  /** A recursive call has variables of its own. Gives the way back to the caller's. */
  saveVariables(fn?: Func): () => void {
    const saved = [...this.store].filter(([place]) => !(place instanceof Value));
    return () => {
      for (const place of this.store.keys())
        if (!(place instanceof Value) && place.scope === fn?.scope) this.store.delete(place);
      for (const [place, entry] of saved) this.store.set(place, entry);
    };
  }

  /** Lets another value stand for a collection's elements, until what it gives is called. */
  standFor(collection: Expr, item: Expr): () => void {
    if (collection.is === "made") {
      const items = collection.items.splice(
        0,
        Infinity,
        ...Array<Expr>(Math.max(1, collection.items.length)).fill(item),
      );
      return () => void collection.items.splice(0, Math.max(1, items.length), ...items);
    }
    const element = collection.is === "value" ? collection.element : undefined;
    if (element) this.assign(element, item);
    return () => void (element && this.store.delete(element));
  }
}

export function sharedLength(a: readonly Condition[], b: readonly Condition[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
