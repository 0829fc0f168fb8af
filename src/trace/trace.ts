import type { LanguageId, Place } from "../source/file";
import { Shape } from "./events";
import { Labels } from "./labels";
import type { Site } from "./site";
import type { Collection } from "./store/collection";
import { type Incident, Incidents } from "./store/incidents";
import { Log } from "./store/log";
import { Run } from "./store/run";
import { Values } from "./store/values";

/** A site, with where it stands in the user's files; null in generated text. */
export interface PlacedSite extends Site {
  readonly place: Place | null;
  readonly headPlace: Place | null;
  readonly testPlace?: Place | null;
}

/** All that is kept of one run of a program. The `Recorder` writes it; everything else reads. */
export class Trace {
  readonly log = new Log();
  readonly values = new Values();
  readonly incidents = new Incidents();
  readonly collections: Collection[] = [];
  readonly runs: Run[] = [];
  /** By a loop's site: the time from which its variables are no longer recorded. */
  readonly pauses = new Map<number, number>();
  /** By an element's value: the collections that have stood for it, as a row of a grid. */
  readonly rows = new Map<number, { since: number; row: Collection }[]>();
  private readonly labels = new Labels(this.values, this.collections, this.runs, this.log);

  constructor(
    readonly language: LanguageId,
    readonly siteOf: (site: number) => PlacedSite | undefined,
  ) {}

  siteAt(time: number): PlacedSite | undefined {
    return this.siteOf(this.log.site(time));
  }

  placeOfLoop(run: Run): Place | null {
    return this.siteOf(run.site)?.place ?? null;
  }

  nameOf(collection: Collection, run?: Run): string {
    const spelled = run?.collection === collection ? this.siteOf(run.site)?.collection : undefined;
    return spelled ?? collection.name ?? this.nounOf(collection);
  }

  /** An element as sentences and cells name it: by what tells it from its neighbours. */
  labelOf(collection: Collection, element: number, time: number): string {
    const key = collection.keyOf(element);
    if (key !== undefined) return this.values.preview(key, time);
    return this.labelOfValue(collection.valueOf(element), time);
  }

  /** A value by its name as an element, which is the same in every collection that holds it. */
  labelOfValue(value: number, time: number): string {
    return this.labels.of(value, time);
  }

  /** A value by the name that it would have among one collection's elements. */
  labelIn(collection: Collection, value: number, time: number): string {
    return this.labels.of(value, time, collection);
  }

  /** An element in the language's notation: in a map, its key. */
  previewOf(collection: Collection, element: number, time: number): string {
    return this.values.preview(collection.keyOf(element) ?? collection.valueOf(element), time);
  }

  /** A run without a loop, to show a fault that needs none. */
  addStory(collection: Collection, site: number, label: string, start: number): Run {
    const length = collection.lengthAt(start - 1);
    const run = new Run(this.runs.length, site, collection, null, 1, label, start, length);
    this.runs.push(run);
    return run;
  }

  /** An endless run's other incidents are only its symptoms, and are left out. */
  *standingIncidents(): Generator<Incident> {
    for (let row = 0; row < this.incidents.length; row++) {
      const incident = this.incidents.at(row);
      if (incident && (incident.kind === "endless" || !this.runs[incident.run]!.isEndless)) {
        yield incident;
      }
    }
  }

  private nounOf({ shape }: Collection): string {
    if (shape === Shape.List) return "the array";
    if (shape === Shape.Set) return "the set";
    return this.language === "ruby" ? "the hash" : "the map";
  }
}
