// `for…in` over a plain object shows its properties as a map's entries, for as long as it runs.
import { Keyed } from "./collection";
import { getterOf, type Indexable, isObject, keys } from "./natives";
import { findRecord, type ObjectRecord, recordOf } from "./records";
import { kindOf, ownValue } from "./reflection";
import { activity } from "./tracking";

const MAX_PROPERTIES = 100_000;

export class Properties extends Keyed {
  /** The open runs that walk a list of its keys. */
  listings = 0;

  constructor(record: ObjectRecord, names: readonly string[]) {
    super(record, true, (object, add) => {
      for (let index = 0; index < names.length; index++) {
        add((object as Indexable)[names[index]!], names[index]);
      }
    });
  }

  /** Reports what became of a property that was just written or deleted. */
  update(site: number, key: unknown, exists: boolean): void {
    if (typeof key === "symbol") return;
    if (exists) this.stored(site, `${key}`, ownValue(this.record.object, key as string));
    else this.deleted(site, `${key}`);
  }

  release(): void {
    if (this.innermostRun !== null || this.listings > 0) return;
    this.record.properties = null;
  }
}

/** Surrounds the argument of an `Object.keys` that is about to be walked. */
export function listed<Value>(value: Value): Value {
  activity.listed =
    activity.recording > 0 || activity.openRuns === 0 ? trackProperties(value) : null;
  return value;
}

export function trackProperties(value: unknown): Properties | null {
  if (!isObject(value) || activity.muted > 0) return null;
  const known = findRecord(value);
  if (known?.isOpaque || known?.properties) return known.properties;
  const names = kindOf(value) === "object" ? keys(value) : null;
  if (names === null || names.length > MAX_PROPERTIES) return null;
  for (let index = 0; index < names.length; index++) if (getterOf(value, names[index])) return null;
  const record = recordOf(value);
  return (record.properties = new Properties(record, names));
}
