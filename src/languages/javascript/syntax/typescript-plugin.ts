// What @sveltejs/acorn-typescript lacks, as an acorn plugin that is applied on top of it. The
// plugin's methods are not public, so the tests hold each override against TypeScript's own parser.
import { type Node, type Parser, type TokenType, tokTypes } from "acorn";
import type { Span } from "../../../source/file";
import { ParseError } from "../../../source/parse-error";

/** The part of the two libraries' inner interface that is used here. */
interface Inner {
  acornTypeScript: { tokTypes: { at: TokenType } };
  input: string;
  pos: number;
  start: number;
  end: number;
  context: unknown[];
  lastTokEnd: number;
  type: TokenType;
  value: unknown;
  parse(): Node;
  next(): void;
  eat(type: TokenType): boolean;
  nextToken(): void;
  getTokenFromCode(code: number): void;
  finishNode(node: Node, type: string): Node;
  finishToken(type: TokenType, value?: unknown): void;
  lookaheadCharCode(): number;
  raise(position: number, message: string): void;
  raiseRecoverable(position: number, message: string): void;
  tryParse(parse: () => Node): { node: Node | null; error: unknown };
  parseMaybeAssign(...context: unknown[]): Node;
  parseMaybeAssignOrigin(...context: unknown[]): Node;
  parseConditional(...context: unknown[]): Node;
  parseExprAtom(...context: unknown[]): Node;
  parseExprList(close: TokenType, allowsTrailingComma: boolean, ...context: unknown[]): Node[];
  parseDynamicImport(node: Node): Node;
  parseImportSpecifiers(): Node[];
  parseMaybeDecoratorArguments(callee: Node): Node;
  parseSubscript(base: Node, start: number, startLoc: unknown, noCalls: boolean): Node;
  parseClass(node: Node & { abstract?: boolean }, isStatement: boolean | "nullableID"): Node;
  shouldParseArrow(parameters: Node[]): boolean;
  reportReservedArrowTypeParam(parameters: Node): void;
  tsMatchLeftRelational(): boolean;
  tsParseConstModifier: (node: Node) => void;
  tsParseTypeParameters(parseModifiers?: (node: Node) => void): Node;
  tsParseImportType(): Node;
  tsParseTypeMember(): Node;
  parsePostMemberNameModifiers(member: Node): void;
  tsParseTypeMemberSemicolon(): void;
}

/** TypeScript's parser accepts these, and leaves them to its checker. Declaration files have them. */
const LEFT_TO_THE_CHECKER = new RegExp(
  [
    "modifier cannot be used with",
    "cannot have an 'override' modifier",
    "^Export '.*' is not defined",
    "^Missing initializer in const",
    "initializer in an ambient context",
    "^Name in a signature must be",
    "pattern parameter cannot be optional",
  ].join("|"),
);
/** After these, on the same line, `type`, `module` and their like can only be names. */
const AHEAD_OF_A_NAME = new Set<unknown>("function * class async get set".split(" "));
/** Ordinary code reads about one token for five characters, retries included. */
const TOKENS_PER_CHARACTER = 2;
const TOKENS_TO_SPARE = 100_000;

/** `isLenient` is for TypeScript files. JavaScript that merely has JSX keeps every early error. */
export function mendTypeScript({ isLenient }: { isLenient: boolean }) {
  return (Base: typeof Parser) =>
    class extends (Base as unknown as new () => Inner) {
      private tokensLeft = this.input.length * TOKENS_PER_CHARACTER + TOKENS_TO_SPARE;
      /** What came of an expression that starts with `<`, where it was no arrow function. */
      private readonly notArrows = new Map<number, { error: unknown } | null>();
      /** Colons that looked like the start of a return type, and belong to a conditional. */
      private readonly notReturnTypes = new Set<number>();
      private lastReturnType = -1;
      private importTypeAt = -1;
      private readonly typeAttributes = new Map<number, Span>();

      /** The plugin tries one reading after another, which nesting can make exponential. */
      override nextToken(): void {
        if (--this.tokensLeft < 0)
          throw new ParseError("The code is nested too deeply", this.start);
        super.nextToken();
      }

      /** `<T>(…)` is read as an arrow function first, then as a cast. Only once for each place. */
      override parseMaybeAssign(...context: unknown[]): Node {
        if (!this.tsMatchLeftRelational()) return super.parseMaybeAssign(...context);
        const { start } = this;
        const known = this.notArrows.get(start);
        if (known) throw known.error;
        if (known === null) return this.parseMaybeAssignOrigin(...context);
        try {
          const node = super.parseMaybeAssign(...context);
          if (node.type !== "ArrowFunctionExpression") this.notArrows.set(start, null);
          return node;
        } catch (error) {
          this.notArrows.set(start, { error });
          throw error;
        }
      }

      /** A decorator may follow a field's type with no semicolon between them. */
      override getTokenFromCode(code: number): void {
        if (code !== 0x40) return super.getTokenFromCode(code);
        this.pos++;
        this.finishToken(this.acornTypeScript.tokTypes.at);
      }

      /** acorn does not take the plugin's keywords for names, as in `function module() {}`. */
      override finishToken(type: TokenType, value?: unknown): void {
        const isName =
          type.label === "name" &&
          AHEAD_OF_A_NAME.has(this.value) &&
          !this.input.slice(this.end, this.start).includes("\n");
        super.finishToken(isName ? tokTypes.name : type, value);
      }

      override raise(position: number, message: string): void {
        if (!isLenient || !LEFT_TO_THE_CHECKER.test(message)) super.raise(position, message);
      }

      override raiseRecoverable(position: number, message: string): void {
        if (!isLenient || !LEFT_TO_THE_CHECKER.test(message))
          super.raiseRecoverable(position, message);
      }

      /** In `.tsx`, `<T extends A>(…) =>` is an arrow function: it has failed as JSX by now. */
      override reportReservedArrowTypeParam(): void {}

      /** `<const T>` in any signature. */
      override tsParseTypeParameters(parseModifiers = this.tsParseConstModifier): Node {
        return super.tsParseTypeParameters(parseModifiers);
      }

      override tsParseImportType(): Node {
        this.importTypeAt = this.start;
        return super.tsParseImportType();
      }

      /** The attributes in the type `import("a", { with: … })`. */
      override parseExprAtom(...context: unknown[]): Node {
        const isSpecifier = this.importTypeAt >= 0;
        this.importTypeAt = -1;
        const node = super.parseExprAtom(...context);
        if (!isSpecifier || this.type !== tokTypes.comma) return node;
        while (this.eat(tokTypes.comma) && this.type !== tokTypes.parenR) this.parseMaybeAssign();
        this.typeAttributes.set(node.end, { start: node.end, end: this.lastTokEnd });
        return node;
      }

      override parse(): Node {
        return Object.assign(super.parse(), { typeAttributes: [...this.typeAttributes.values()] });
      }

      /** `import defer * as a from "a"`. */
      override parseImportSpecifiers(): Node[] {
        if (this.value === "defer" && this.lookaheadCharCode() === 0x2a) this.next();
        return super.parseImportSpecifiers();
      }

      /** The plugin refuses a trailing comma here. */
      override parseDynamicImport(node: Node): Node {
        this.next();
        const [source, options = null] = this.parseExprList(tokTypes.parenR, true);
        if (!source) this.raise(this.lastTokEnd - 1, "Unexpected token");
        return this.finishNode(Object.assign(node, { source, options }), "ImportExpression");
      }

      /** Only a decorator's arguments are read with no trailing comma allowed. */
      override parseExprList(close: TokenType, _: boolean, ...context: unknown[]): Node[] {
        return super.parseExprList(close, true, ...context);
      }

      /** `@a.b().c()` and `@a!.b`. A `[` would start the member's name. */
      override parseMaybeDecoratorArguments(callee: Node): Node {
        let node = super.parseMaybeDecoratorArguments(callee);
        while (this.type === tokTypes.dot || this.type === tokTypes.parenL || this.value === "!") {
          const longer = this.parseSubscript(node, node.start, node.loc?.start, false);
          if (longer === node) break;
          node = longer;
        }
        return node;
      }

      /** `export default abstract class {}` has no name. */
      override parseClass(node: Node & { abstract?: boolean }, isStatement: boolean): Node {
        return super.parseClass(node, node.abstract && isStatement ? "nullableID" : isStatement);
      }

      override tsParseTypeMember(): Node {
        this.rereadTagStart();
        return super.tsParseTypeMember();
      }

      override parsePostMemberNameModifiers(member: Node): void {
        super.parsePostMemberNameModifiers(member);
        this.rereadTagStart();
      }

      /** In `interface A { <T>(): T }` and `f?<T>()`, the `<` was taken for the start of JSX. */
      private rereadTagStart(): void {
        if (this.type.label !== "jsxTagStart") return;
        this.context.length -= 2;
        this.type = tokTypes.relational;
        this.value = "<";
      }

      override tsParseTypeMemberSemicolon(): void {
        if (isLenient && this.eat(tokTypes.eq)) this.parseMaybeAssign();
        super.tsParseTypeMemberSemicolon();
      }

      /** In `a ? (b) : c => d`, the colon is the conditional's, since no other follows. */
      override parseConditional(...context: unknown[]): Node {
        const mayMislead = this.type === tokTypes.question && this.lookaheadCharCode() === 0x28;
        if (!mayMislead) return super.parseConditional(...context);
        const { start } = this;
        const { node, error } = this.tryParse(() => super.parseConditional(...context));
        if (node) return node;
        if (this.lastReturnType < start || this.notReturnTypes.has(this.lastReturnType))
          throw error;
        this.notReturnTypes.add(this.lastReturnType);
        return super.parseConditional(...context);
      }

      override shouldParseArrow(parameters: Node[]): boolean {
        const { start, type } = this;
        if (this.notReturnTypes.has(start)) return false;
        const isArrow = super.shouldParseArrow(parameters);
        if (isArrow && type === tokTypes.colon) this.lastReturnType = start;
        return isArrow;
      }
    } as unknown as typeof Parser;
}
