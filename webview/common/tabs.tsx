import type { ComponentChildren } from "preact";

interface Props<Id> {
  readonly tabs: readonly { id: Id; label: string; hasDot?: boolean }[];
  readonly selected: Id;
  readonly onSelect: (id: Id) => void;
  /** Goes at the end of the line of tabs. */
  readonly aside?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Tabs<Id extends string>({ tabs, selected, onSelect, aside, children }: Props<Id>) {
  function onKeyDown(event: KeyboardEvent) {
    const at = tabs.findIndex(({ id }) => id === selected);
    const targets: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: (at + 1) % tabs.length,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const { id } = tabs.at(target)!;
    onSelect(id);
    document.getElementById(`tab-${id}`)?.focus();
  }

  return (
    <section class="views" aria-label="Trace">
      <div class="tab-bar">
        <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
          {tabs.map(({ id, label, hasDot }) => (
            <button
              key={id}
              id={`tab-${id}`}
              role="tab"
              aria-selected={id === selected}
              aria-controls="view"
              tabIndex={id === selected ? 0 : -1}
              onClick={() => onSelect(id)}
            >
              {label}
              {hasDot && <span class="tab-dot" aria-hidden="true" />}
            </button>
          ))}
        </div>
        {aside}
      </div>
      <div id="view" class="view" role="tabpanel" aria-labelledby={`tab-${selected}`}>
        {children}
      </div>
    </section>
  );
}
