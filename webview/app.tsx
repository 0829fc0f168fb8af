import { useLayoutEffect, useReducer } from "preact/hooks";
import { PlacesContext } from "./common/place-link";
import { Fixes } from "./fixes/fixes";
import { listen, loadState, post, saveState } from "./host/api";
import { readStoredState } from "./host/stored-state";
import { Inputs } from "./inputs/inputs";
import { initialState, reduce, shownRun, type Move } from "./state";
import { TitleBar } from "./verdict/title-bar";
import { Verdict } from "./verdict/verdict";
import { Views } from "./views";

export function App() {
  const [state, dispatch] = useReducer(reduce, readStoredState(loadState()), initialState);
  const { inspection, position, subject } = state;
  const move: Move = (to) => dispatch({ type: "move", to });

  useLayoutEffect(() => {
    const stop = listen(dispatch);
    post({ type: "ready" });
    return stop;
  }, []);

  useLayoutEffect(() => {
    if (subject) saveState({ ...position, version: 1, subject });
  }, [subject, position]);

  if (!inspection) return <Starting />;
  const run = shownRun(inspection.report, position.run);
  return (
    <PlacesContext.Provider value={{ inspection: inspection.id, fileName: inspection.fileName }}>
      <main class={inspection.outdated === null ? "panel" : "panel is-outdated"}>
        <TitleBar inspection={inspection} run={run} caretLoop={state.caretLoop} />
        <Verdict inspection={inspection} />
        <Fixes inspection={inspection} />
        <Inputs key={inspection.subject.uri} inputs={inspection.inputs} />
        <Views
          key={`views of ${inspection.subject.uri}`}
          inspection={inspection}
          run={run}
          position={position}
          move={move}
        />
      </main>
    </PlacesContext.Provider>
  );
}

/** The host answers at once, so this shows for a moment only. */
function Starting() {
  return (
    <main class="panel welcome">
      <p class="muted">Starting…</p>
    </main>
  );
}
