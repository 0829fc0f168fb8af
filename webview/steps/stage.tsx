import type { ComponentChildren } from "preact";
import { plainText, type Frame, type Row } from "../../src/trace/view";
import { IndexLabels } from "../cells/cursors";
import { GridView } from "../cells/grid-view";
import { RowView } from "../cells/row-view";
import { classes, formatNumber } from "../common/format";
import { Icon } from "../common/icon";
import { useAccumulated } from "../common/measure";
import { PlaceLink } from "../common/place-link";
import { SentenceText } from "../common/sentence";
import type { StageModel } from "./use-stage";
import { VariableList } from "./variable-list";

interface Props {
  readonly model: StageModel;
  readonly frame: Frame;
  /** Goes ahead of what a screen reader says, where there are two stages. */
  readonly title?: string;
  /** Actions on this step, for a loop whose collection changes. */
  readonly children?: ComponentChildren;
}

/**
 * One step. The walked collection and the sentence come first, so that a low window shows both;
 * the variables and the other collections follow.
 */
export function Stage({ model: { scope, sizing, paging }, frame, title, children }: Props) {
  const { grid, run, step, stepCount, sentence } = frame;
  const position = `Step ${formatNumber(step + 1)} of ${formatNumber(stepCount)}`;
  const indexLabels = useAccumulated<string[]>(scope, (earlier = []) => [
    ...new Set([...earlier, ...indexLabelsOf(frame)]),
  ]);
  const [first, ...rest] = frame.rows;
  const own = run.collection === "" ? undefined : first;
  // A grid takes the walked row's place, whether that is the outer array or an inner one.
  const walked = grid ? undefined : own;
  const others = (own ? rest : frame.rows).filter(({ name }) => name !== grid?.name);
  // A second collection with cursors, as in a merge, is drawn next to the first. With a problem,
  // the longer verdict leaves no room for that.
  const partner = useAccumulated<string | undefined>(
    scope,
    (earlier) => earlier ?? others.find(({ cursors }) => cursors.length > 0)?.name,
  );
  const isPartner = ({ name }: Row) => name === partner && frame.problemMarks.length === 0;
  const hasCells = grid !== undefined || walked !== undefined;
  const loop = (
    <>
      {run.label}
      {run.loop && (
        <>
          , <PlaceLink place={run.loop} />
        </>
      )}
    </>
  );

  const drawRow = (row: Row, at: number) => (
    <RowView
      key={`${at} ${row.name}`}
      row={row}
      step={step}
      sizing={sizing}
      paging={row === walked ? paging : null}
    >
      {row === walked && <> · {loop}</>}
    </RowView>
  );
  return (
    <IndexLabels.Provider value={indexLabels}>
      <div class="stage">
        {grid && <GridView grid={grid}> · {loop}</GridView>}
        {walked && drawRow(walked, -1)}
        {walked && others.filter(isPartner).map(drawRow)}
        {!hasCells && <div class="row-caption muted">{loop}</div>}
        {!hasCells && <VariableList frame={frame} areBoxes />}
        <Narration frame={frame} />
        <div class="visually-hidden" role="status" aria-label={title ?? "Current step"}>
          {`${title ? `${title}. ` : ""}${position}. ${plainText(sentence)}`}
        </div>
        {hasCells && <VariableList frame={frame} areBoxes={false} />}
        {others.filter((row) => !walked || !isPartner(row)).map(drawRow)}
        {run.hasChanges && own && (
          <div class="observed">
            <span class="muted" title="What a helper, a listener or another thread would read now">
              <Icon name="eye" /> Other code now sees <code>{frame.observed}</code>
            </span>
            {children}
          </div>
        )}
      </div>
    </IndexLabels.Provider>
  );
}

function Narration({ frame: { sentence, isProblem, kind } }: { frame: Frame }) {
  const isSupposed = kind === "supposition";
  return (
    <div class={classes("narration", isProblem && "is-problem", isSupposed && "is-supposed")}>
      {isProblem && <Icon name="warning" tone="problem" label="Problem" />}
      {isSupposed && !isProblem && <Icon name="issue-draft" tone="problem" label="Supposed" />}
      <p>
        <SentenceText sentence={sentence} />
      </p>
    </div>
  );
}

function indexLabelsOf({ rows, grid }: Frame): string[] {
  return [...rows, ...(grid ? [grid, ...grid.rows.map(({ row }) => row)] : [])]
    .flatMap(({ cursors }) => cursors)
    .filter(({ role }) => role === "index")
    .map(({ label }) => label);
}
