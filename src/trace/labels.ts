import { fieldsOf } from "./fields";
import type { Collection } from "./store/collection";
import type { Log } from "./store/log";
import type { Run } from "./store/run";
import { objectOf, type Values } from "./store/values";

/** An object whose preview is no longer than this is shown whole, and gets no label. */
const SHORT_ENOUGH = 20;
const LONGEST_LABEL = 24;
const MOST_COMPARED = 60;
const MOST_NAMED = 10_000;
const DEEPEST_FIELD = 2;

/**
 * Names an object by the field that best tells it from the other elements of its collection: `imp`
 * for an enemy whose `kind` is "imp", `id: 3` where only numbers differ.
 */
export class Labels {
  private readonly chosen = new Map<Collection, { sampled: number; field: string | undefined }>();

  private homes = new Map<number, Collection>();
  /** How far the trace had come when `homes` was made. */
  private sizeSeen = -1;

  constructor(
    private readonly values: Values,
    private readonly collections: readonly Collection[],
    private readonly runs: readonly Run[],
    private readonly log: Log,
  ) {}

  of(value: number, time: number, among?: Collection): string {
    const home = objectOf(value) === undefined ? undefined : (among ?? this.homeOf(value));
    const field = home && this.fieldFor(home);
    const text = field === undefined ? undefined : this.leavesOf(value, time).get(field);
    if (text === undefined) return this.values.preview(value, time);
    // Without its quotes, a name cannot be taken for an element that is a string.
    return /^[":](\p{L}[^"\\]*)"?$/u.exec(text)?.[1] ?? `${field}: ${text}`;
  }

  /** Of the collections that hold an object, the largest that a loop walks. */
  private homeOf(object: number): Collection | undefined {
    if (this.log.length + this.runs.length === this.sizeSeen) return this.homes.get(object);
    this.sizeSeen = this.log.length + this.runs.length;
    this.homes = new Map();
    const walked = new Set(this.runs.map(({ collection }) => collection));
    const leastFirst = this.collections.toSorted(
      (a, b) => Number(walked.has(a)) - Number(walked.has(b)) || a.elementCount - b.elementCount,
    );
    for (const collection of leastFirst) {
      for (let element = 0; element < Math.min(collection.elementCount, MOST_NAMED); element++) {
        const value = collection.valueOf(element);
        if (objectOf(value) !== undefined) this.homes.set(value, collection);
      }
    }
    return this.homes.get(object);
  }

  private fieldFor(collection: Collection): string | undefined {
    const sampled = Math.min(collection.elementCount, MOST_COMPARED);
    let known = this.chosen.get(collection);
    if (known?.sampled !== sampled) {
      const all = Array.from({ length: sampled }, (_, element) => collection.valueOf(element));
      const objects = [...new Set(all)].filter((value) => objectOf(value) !== undefined);
      this.chosen.set(collection, (known = { sampled, field: this.choose(objects) }));
    }
    return known.field;
  }

  /**
   * The field with the most distinct values. Ties go to a field that does not change, then to a
   * string.
   */
  private choose(objects: readonly number[]): string | undefined {
    const previews = objects.map((object) => this.values.preview(object, 0));
    if (previews.every((preview) => preview.length <= SHORT_ENOUGH && !preview.includes("…")))
      return undefined;
    const first = objects.map((object) => this.leavesOf(object, 0));
    const last = objects.map((object) => this.leavesOf(object, Infinity));
    let best = { field: undefined as string | undefined, merit: 0 };
    for (const field of new Set(first.flatMap((leaves) => [...leaves.keys()]))) {
      const texts = first.map((leaves) => leaves.get(field));
      const different = new Set(texts.filter((text) => text !== undefined)).size;
      if (different < Math.min(2, objects.length)) continue;
      const stays = texts.every((text, k) => text === (last[k]!.get(field) ?? text));
      const isText = texts.every((text) => /^[":]/.test(text ?? ""));
      const merit =
        8 * different + 4 * Number(stays) + 2 * Number(!field.includes(".")) + Number(isText);
      if (merit > best.merit) best = { field, merit };
    }
    return best.field;
  }

  /** The short, plain values in an object, by their paths. An array goes by its own preview. */
  private leavesOf(object: number, time: number): Map<string, string> {
    const leaves = new Map<string, string>();
    const collect = (text: string, path: readonly string[]): void => {
      if (path.length > 0 && !/[[{<]/.test(text.replace(/^".*"$/s, ""))) {
        if (text.length <= LONGEST_LABEL) leaves.set(path.join("."), text);
      } else if (path.length < DEEPEST_FIELD && !/^(\w+ )?\[|^(#<)?Set/.test(text)) {
        for (const { name, preview } of fieldsOf(text) ?? []) collect(preview, [...path, name]);
      }
    };
    collect(this.values.detail(object, time) ?? this.values.preview(object, time), []);
    return leaves;
  }
}
