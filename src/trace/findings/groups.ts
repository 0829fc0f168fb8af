import { FINDING_KINDS, type Finding } from "../finding";
import { tellFinding } from "../narration/findings";
import type { Incident } from "../store/incidents";
import { Entry, NONE } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";
import { plainText } from "../view";

const MOST_PREVIEWS = 100;

/** The incidents of one kind that one change causes in one loop. */
export interface Group {
  readonly first: Incident;
  readonly run: Run;
  readonly previews: string[];
  count: number;
  isOneRun: boolean;
}

/** The gravest kind first; within a kind, in the order met. */
export function groupIncidents(trace: Trace, concerns: (incident: Incident) => boolean): Group[] {
  const groups = new Map<string, Group>();
  for (const incident of trace.standingIncidents()) {
    if (!concerns(incident)) continue;
    const run = trace.runs[incident.run]!;
    const key = `${incident.kind} ${run.site} ${trace.log.site(incident.cause)}`;
    let group = groups.get(key);
    if (!group)
      groups.set(key, (group = { first: incident, run, previews: [], count: 0, isOneRun: true }));
    group.count++;
    group.isOneRun &&= group.run === run;
    const preview = group.previews.length < MOST_PREVIEWS ? previewOf(trace, incident) : undefined;
    if (preview !== undefined) group.previews.push(preview);
  }
  const rank = ({ first }: Group) => FINDING_KINDS.indexOf(first.kind);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}

export function findingOf(trace: Trace, group: Group): Finding {
  const { first, run, previews, count } = group;
  const { headline, reason } = tellFinding(trace, group);
  return {
    kind: first.kind,
    change: trace.siteAt(first.cause)?.place ?? null,
    loop: run.walk === null ? null : trace.placeOfLoop(run),
    collection: trace.nameOf(trace.collections[first.collection]!, run),
    elements: previews,
    count,
    message: `${plainText(headline)}. ${plainText(reason)}`,
    assumes: [],
    run: run.id,
  };
}

function previewOf(
  trace: Trace,
  { kind, collection, element, time, cause }: Incident,
): string | undefined {
  const { log, values } = trace;
  const holder = trace.collections[collection]!;
  if (kind === "aliased") {
    return values.preview(element === NONE ? log.item(cause) : holder.valueOf(element), time + 1);
  }
  if (log.entry(time) === Entry.Refuse) return values.preview(log.item(time), time);
  return element === NONE ? undefined : trace.labelOf(holder, element, time);
}
