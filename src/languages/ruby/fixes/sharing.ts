// Prints the two fixes for one object in several slots.
import type { Shared, SharingPrinter } from "../../../fixes/repairer";
import { replace } from "../../../fixes/layout";
import { bare } from "../../../fixes/loop/code";
import type { Repeat } from "../../../ir/code";
import * as prism from "../syntax/tree";
import { HARNESS_ASSET, wrap } from "./harness";
import type { Script } from "./script";

/** Stores a copy of a buffer that the next round changes. */
export function copyEachRound(script: Script, buffer: Shared): SharingPrinter {
  const { code } = buffer;
  return {
    alternatives: copiesOf(script, buffer).map((copy) => [replace(code, copy)]),
    harness: {
      asset: HARNESS_ASSET,
      watch: () => wrap(code, "FixHarness.stored"),
      reference: () => [replace(code, `FixHarness.copy(${script.textOf(code)})`)],
    },
  };
}

/** Gives a block for the value, so that it is made anew for each slot or key. */
export function freshSlots(script: Script, fills: readonly Repeat[], named: Shared | null) {
  if (fills.some((fill) => (script.nodeAt(fill) as prism.CallNode).block)) return null;
  const [outer, { value }] = [fills[0]!, fills.at(-1)!];
  const text = script.textOf(value);
  const plain = script.nodeAt(value) instanceof prism.KeywordHashNode ? `{ ${text} }` : text;
  const alternatives = (named ? copiesOf(script, named) : [plain]).map((each) => [
    replace(
      outer,
      fills.reduceRight((inner, fill) => withBlock(script, fill, inner), each),
    ),
  ]);
  const reference = fills.reduceRight(
    (inner, fill) => referenceOf(script, fill, `-> { (${inner}) }`),
    named ? `FixHarness.copy(${plain})` : plain,
  );
  const harness = {
    asset: HARNESS_ASSET,
    watch: () => wrap(outer, "FixHarness.filled"),
    reference: () => [replace(outer, reference)],
  };
  return { alternatives, harness };
}

/** Expressions that copy a shared object, the shallowest first. */
function copiesOf(script: Script, { code, made }: Shared): string[] {
  const text = script.textOf(code);
  const isHash = made?.kind === "fresh" && made.type === "map";
  return [
    `${text}.dup`,
    `${text}.${isHash ? "transform_values" : "map"}(&:dup)`,
    `Marshal.load(Marshal.dump(${text}))`,
  ];
}

/** A new Hash, a new Array of a size, or an array that is there already. */
function formOf(script: Script, fill: Repeat) {
  const { collection } = fill;
  if ((script.nodeAt(fill) as prism.CallNode).name === "fill" || collection.kind !== "fresh") {
    return { filled: script.textOf(collection) };
  }
  return collection.type === "map" ? {} : { size: script.textOf(bare(collection.items[0]!)) };
}

function withBlock(script: Script, fill: Repeat, value: string): string {
  const { filled, size } = formOf(script, fill);
  if (filled ?? size) return `${filled ? `${filled}.fill` : `Array.new(${size})`} { ${value} }`;
  const [hash, key] = ["hash", "key"].map((name) =>
    new RegExp(`\\b${name}\\b`).test(value) ? script.layout.freshName(name) : name,
  );
  return `Hash.new { |${hash}, ${key}| ${hash}[${key}] = ${value} }`;
}

function referenceOf(script: Script, fill: Repeat, make: string): string {
  const { filled, size } = formOf(script, fill);
  const list = filled ?? (size && `[nil] * (${size})`);
  return list ? `FixHarness.fill(${list}, ${make})` : `FixHarness.hash_of(${make})`;
}
