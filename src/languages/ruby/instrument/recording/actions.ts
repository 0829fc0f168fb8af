// Reads a loop's rounds into the neutral list of actions.
import type { Span } from "../../../../source/file";
import type { Action, Deed, LoopText, Named } from "../../../recording/actions";
import { MUTATORS } from "../../library";
import * as prism from "../../syntax/tree";
import type { Node } from "../../syntax/tree";
import { indexUseOf } from "../cursor-collection";
import {
  argumentsOf,
  asCall,
  bare,
  isConditionalLoop,
  isImmutableLiteral,
  isIndexWrite,
  isWithin,
  nodesIn,
  splitOffset,
  words,
} from "../nodes";
import type { Program } from "../program";
import { innermostLoopOf } from "../rounds";
import { valueOf } from "../steps";
import type { Variable } from "../variables";
import { hasRounds, ITERATORS } from "../walks";

const MEASURES = words("size length count empty? any?");
const PRINTS = words("puts print p pp");
const JUMPS = words("raise fail throw exit abort");
const ARITHMETIC = words(
  "+ - * / % ** -@ < <= > >= ! & | ^ >> nil? zero? positive? negative? even? odd? abs succ pred",
);
const LOOKS =
  words(`== != <=> [] at fetch dig slice first last include? key? min max sum to_s to_i to_f ord chr
  upcase downcase start_with? end_with? between? size length empty?`);

export interface RoundCode {
  readonly loop: Node;
  /** What runs in every round, in the order of the text. */
  readonly parts: readonly Node[];
  readonly test?: Node;
  /** The block's parameters, or a `for`'s variable. */
  readonly targets: Node | null;
  readonly walked: Node | null | undefined;
}

export function readRounds(program: Program, code: RoundCode): LoopText<Node> {
  const reader = new RoundReader(program, code);
  const { parts, test, targets, loop } = code;
  const implicit =
    loop instanceof prism.CallNode
      ? ["it", "_1", "_2"].map((name) => program.variables.declaredIn(loop.block!, name))
      : [];
  const explicit = nodesIn(targets).map((node) =>
    node instanceof prism.BlockLocalVariableNode ? undefined : program.variables.of(node),
  );
  return {
    actions: nodesIn(...parts).flatMap((node) => reader.actionsOf(node)),
    head: test ? [program.parsed.spanOf(test)] : [],
    test: test && program.parsed.spanOf(test),
    parameters: [...new Set([...explicit, ...implicit])].flatMap((variable) =>
      variable?.name === "_" ? [] : (reader.nameOf(variable) ?? []),
    ),
    walked: reader.namedBy(code.walked),
  };
}

/** The innermost loop with rounds of its own that runs the node again and again. */
export function loopAround(program: Program, node: Node): Node | undefined {
  for (let inner = innermostLoopOf(program, node); inner; inner = innermostLoopOf(program, inner)) {
    const loop = inner instanceof prism.BlockNode ? program.parentOf(inner)! : inner;
    if (hasRounds(loop)) return loop;
  }
  return undefined;
}

/** It assigns only to its own variables, does not raise, and calls only core methods that read. */
function isInert(program: Program, helper: prism.DefNode): boolean {
  return nodesIn(helper.body).every((node) => {
    if (!(node instanceof prism.CallNode))
      return !/^(Yield|(Forwarding)?Super|(Instance|Global|Class|Index|Call|Constant)\w*(Write|Target))Node$/.test(
        node.constructor.name,
      );
    return (
      !program.definedMethods.has(node.name) &&
      [PRINTS, ARITHMETIC, LOOKS].some((names) => names.has(node.name))
    );
  });
}

class RoundReader {
  private readonly known = new Map<Variable, Named>();

  constructor(
    private readonly program: Program,
    private readonly code: RoundCode,
  ) {}

  actionsOf(node: Node): Action<Node>[] {
    const deeds = this.deedsOf(node);
    if (deeds.length === 0) return [];
    const { program } = this;
    const isTarget = node.constructor.name.endsWith("TargetNode");
    const whole =
      (isTarget &&
        [...program.ancestorsOf(node)].find((each) => each instanceof prism.MultiWriteNode)) ||
      node;
    const isInInnerLoop = loopAround(program, node) !== this.code.loop;
    const place = {
      ...program.parsed.spanOf(whole),
      node: whole,
      guards: this.guardsOf(node),
      isInInnerLoop,
    };
    return deeds.map((deed) => ({ ...deed, ...place }));
  }

  namedBy(node: Node | null | undefined): Named | undefined {
    return node ? this.nameOf(this.program.variables.readBy(bare(node))) : undefined;
  }

  /** Reading a class variable can raise, and most of Ruby's own globals belong to a frame. */
  nameOf(variable: Variable | undefined): Named | undefined {
    if (!variable || !/^([@$]?[\p{L}_])/u.test(variable.name) || variable.name === "$_")
      return undefined;
    if (!this.known.has(variable)) {
      const { name, scope, writes } = variable;
      const home = this.closureOf(this.code.loop);
      const isShared =
        !scope ||
        writes.some(
          (write) =>
            !isWithin(write, this.code.loop) &&
            this.closureOf(write) !== home &&
            this.closureOf(write) !== scope,
        );
      this.known.set(variable, { name, code: name, scope: this.scopeOf(variable), isShared });
    }
    return this.known.get(variable);
  }

  private closureOf(node: Node): Node | undefined {
    const ancestors = [...this.program.ancestorsOf(node)];
    return (
      ancestors.find(
        (each) => each instanceof prism.BlockNode || each instanceof prism.LambdaNode,
      ) ?? ancestors.at(-1)
    );
  }

  /** A local exists only in the text after its first mention. */
  private scopeOf({ scope, firstMention }: Variable): Named["scope"] {
    const { loop, parts, test, targets } = this.code;
    const isOwnBlock = "block" in loop && scope === loop.block;
    if (
      !scope ||
      (!isOwnBlock && ![...parts, targets].some((part) => part && isWithin(firstMention, part)))
    )
      return "outer";
    if (!isOwnBlock && isWithin(scope, loop) && !(scope instanceof prism.ProgramNode))
      return "inner";
    if (test && isWithin(firstMention, test) && parts[0] === test) return "outer";
    const isTarget = targets && isWithin(firstMention, targets);
    return isTarget ||
      /^(it|_\d)$/.test(this.program.parsed.textOf(firstMention)) ||
      loopAround(this.program, firstMention) === loop
      ? "round"
      : "inner";
  }

  private deedsOf(node: Node): Deed[] {
    const variable = this.program.variables.of(node);
    if (variable) return this.useOf(node, variable);
    const deeds = this.indexingOf(node);
    if (node instanceof prism.CallNode) return [...deeds, ...this.callDeedsOf(node)];
    if (isIndexWrite(node) || node instanceof prism.IndexTargetNode)
      return [...deeds, { kind: "change", of: this.rootOf(node.receiver), stores: true }];
    const kind = node.constructor.name;
    if (/^Call\w+Node$/.test(kind))
      return [{ kind: "change", of: this.rootOf((node as prism.CallOrWriteNode).receiver) }];
    if (/^(Break|Next|Return|Redo|Retry)Node$/.test(kind)) return [{ kind: "jump" }];
    if (/^(Yield|(Forwarding)?Super|For|Match\w+|CaseMatch|Rescue\w*|FlipFlop)Node$/.test(kind))
      return [{ kind: "call" }];
    return [];
  }

  private useOf(node: Node, variable: Variable): Deed[] {
    const { program } = this;
    const of = this.nameOf(variable);
    if (!of) return [{ kind: "call" }];
    const call = asCall(program.parentOf(node), MEASURES);
    const read: Deed[] = [
      { kind: "read", of, measures: call?.receiver === node && this.isMeasure(call) },
    ];
    if (this.outlivesUnseen(variable, of)) read.push({ kind: "call" });
    if (!variable.writes.includes(node)) return program.variables.readBy(node) ? read : [];
    const value = valueOf(node);
    const updates = /(Operator|And|Or)WriteNode$/.test(node.constructor.name);
    const follows = value && this.namedBy(splitOffset(value).base);
    return [{ kind: "write", of, follows, updates }, ...(updates ? read : [])];
  }

  /** A local that is first met in a `while`'s body can carry a value into the next round. */
  private outlivesUnseen(variable: Variable, { scope }: Named): boolean {
    if (scope === "outer" || !isConditionalLoop(this.code.loop) || variable.isParameter)
      return false;
    const value = valueOf(variable.firstMention);
    const isOwnInput = (part: Node | undefined) =>
      nodesIn(part ?? null).some((node) => this.program.variables.readBy(node) === variable);
    return (
      !value ||
      this.guardsOf(variable.firstMention).length > 0 ||
      isOwnInput(value) ||
      isOwnInput(this.code.test)
    );
  }

  private indexingOf(node: Node): Deed[] {
    const use = indexUseOf(node);
    const of = this.namedBy(use?.receiver);
    if (!use || !of) return [];
    const { base, offset } = splitOffset(use.index);
    const outer = indexUseOf(this.program.parentOf(node)!);
    const column =
      outer?.receiver === node ? this.namedBy(splitOffset(outer.index).base) : undefined;
    const isRead = asCall(node, LOOKS) !== undefined && offset === 0;
    const isCertain =
      isRead &&
      loopAround(this.program, node) === this.code.loop &&
      this.guardsOf(node).every(
        (guard) =>
          guard.start <= this.program.parsed.spanOf(node).start &&
          this.program.parsed.spanOf(node).end <= guard.end,
      );
    return [{ kind: "index", of, by: this.namedBy(base), column, isCertain }];
  }

  private callDeedsOf(call: prism.CallNode): Deed[] {
    const { name, receiver } = call;
    const { program } = this;
    const helper = program.definedMethods.get(name);
    if (helper) return [{ kind: !receiver && isInert(program, helper) ? "ask" : "call" }];
    if (!receiver)
      return PRINTS.has(name)
        ? []
        : [{ kind: JUMPS.has(name) ? "jump" : program.readers.has(name) ? "look" : "call" }];
    if (this.isMeasure(call) && this.namedBy(receiver)) return [];
    const walked = ITERATORS.has(name) && this.namedBy(receiver);
    if (MUTATORS.has(name) || call.isAttributeWrite())
      return [{ kind: "change", of: this.rootOf(receiver), stores: name === "[]=" }];
    if (walked) return [{ kind: "walk", of: walked }, { kind: "call" }];
    const isPlainEquality =
      /^[=!]=$/.test(name) &&
      argumentsOf(call).some((each) => isImmutableLiteral(each) || asCall(each, MEASURES));
    if (ARITHMETIC.has(name) || isPlainEquality) return [];
    return [{ kind: LOOKS.has(name) || program.readers.has(name) ? "look" : "call" }];
  }

  private isMeasure(call: prism.CallNode): boolean {
    return MEASURES.has(call.name) && !call.block && !call.arguments_;
  }

  /** The `groups` of `(groups[key] ||= []).first`. */
  private rootOf(expression: Node | null): Named | undefined {
    const node = expression && bare(expression);
    return (
      this.namedBy(node) ?? (node && "receiver" in node ? this.rootOf(node.receiver) : undefined)
    );
  }

  private guardsOf(node: Node): Span[] {
    const guards: (Node | null)[] = [];
    for (const ancestor of this.program.ancestorsOf(node)) {
      if (ancestor === this.code.loop) break;
      if ("predicate" in ancestor) guards.push(ancestor.predicate);
      if (ancestor instanceof prism.CaseNode)
        guards.push(...ancestor.conditions.flatMap((when) => (when as prism.WhenNode).conditions));
      if (ancestor instanceof prism.AndNode || ancestor instanceof prism.OrNode)
        guards.push(ancestor.left);
      if (ancestor instanceof prism.CallNode && ancestor.block && isWithin(node, ancestor.block))
        guards.push(ancestor);
    }
    return guards.flatMap((guard) => (guard ? this.program.parsed.spanOf(guard) : []));
  }
}
