// The options by which `check` and `fix` choose their files and rules.
import { FINDING_KINDS, type FindingKind } from "../trace/finding";
import { UsageError } from "./terminal";

export const SELECTION_OPTIONS = {
  exclude: { type: "string", multiple: true },
  disable: { type: "string", multiple: true },
} as const;

export interface Selection {
  readonly exclude: readonly string[];
  readonly disabled: ReadonlySet<FindingKind>;
}

/** Throws `UsageError`. */
export function selectionOf(values: { exclude?: string[]; disable?: string[] }): Selection {
  const { exclude = [], disable = [] } = values;
  if (exclude.includes("")) throw new UsageError("--exclude takes a glob, such as 'vendor/**'.");
  const rules = disable
    .flatMap((names) => names.split(","))
    .map((name) => {
      const rule = FINDING_KINDS.find((kind) => kind === name.trim());
      if (rule) return rule;
      throw new UsageError(
        `There is no rule "${name}". The rules are ${FINDING_KINDS.join(", ")}.`,
      );
    });
  return { exclude, disabled: new Set(rules) };
}
