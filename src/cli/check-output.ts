import stringWidth from "string-width";
import type { Diagnostic } from "../rules/diagnostic";
import type { Place } from "../source/file";
import { clip, counted } from "../trace/narration/words";
import type { FileError } from "../node/walk";
import type { Found, Witness } from "./check-run";
import { colors, printable } from "./terminal";

export interface CheckReport {
  readonly files: number;
  readonly found: readonly Found[];
  readonly errors: readonly FileError[];
  /** What was met in a folder and could not be checked, without that being an error. */
  readonly passedOver: readonly FileError[];
}

/** A minified file is one line, of which only the part around the change is shown. */
const MOST_BEFORE = 60;
const MOST_AFTER = 100;

const MOST_OF_AN_INPUT = 200;

export function asJson({ files, found, errors, passedOver }: CheckReport): string {
  const diagnostics = found.map(({ diagnostic, witness }) => {
    const { rule, severity, change, loop, via, chain = [], collection, message } = diagnostic;
    const { path: file, line, column, endLine, endColumn } = change;
    return {
      file,
      rule,
      severity,
      line,
      column,
      endLine,
      endColumn,
      loopFile: loop?.path ?? null,
      loopLine: loop?.line ?? null,
      viaLine: via?.line ?? null,
      chain: chain.map(({ name, place: { path, line, column } }) => ({
        name,
        file: path,
        line,
        column,
      })),
      collection,
      message,
      witness: witness && witness.inputs,
      assumes: witness?.assumes,
    };
  });
  return JSON.stringify({ version: 1, files, diagnostics, errors, passedOver });
}

export function asText(report: CheckReport): string {
  const told =
    (label: string) =>
    ({ file, message }: FileError) =>
      `${colors.bold(printable(file))} ${label}\n  ${printable(message)}`;
  return [
    ...report.found.map(describe),
    ...report.passedOver.map(told(colors.dim("passed over"))),
    ...report.errors.map(told(colors.red("error"))),
    summaryOf(report),
  ].join("\n\n");
}

function describe({ diagnostic, lineText, witness }: Found): string {
  const { change, loop, via, severity, rule, message } = diagnostic;
  const paint = severity === "warning" ? colors.yellow : colors.cyan;
  const start = change.column - 1;
  const end = Math.min(
    change.endLine === change.line ? change.endColumn - 1 : Infinity,
    start + MOST_AFTER,
  );
  const shown = (from: number, to: number) =>
    printable(lineText.slice(from, to).replaceAll("\t", " "));
  const before = shown(Math.max(0, start - MOST_BEFORE), start).trimStart();
  const marked = shown(start, end);
  const where = (place: Place) =>
    place.path === change.path ? `on line ${place.line}` : `at ${spelled(place)}`;
  const related = [
    ...(loop ? [`the loop is ${where(loop)}`] : []),
    ...(via && via.start !== change.start ? [`reached from line ${via.line}`] : []),
  ];
  return [
    `${colors.bold(spelled(change))} ${paint(severity)} ${rule}`,
    `  ${printable(message)}`,
    `    ${before}${marked}${shown(end, start + MOST_AFTER)}`,
    `    ${" ".repeat(stringWidth(before))}${paint("^".repeat(stringWidth(marked)))} ${colors.dim(related.join("; "))}`.trimEnd(),
    ...chainLines(diagnostic),
    ...(witness === undefined
      ? []
      : witnessLines(witness, message).map((line) => `  ${printable(line)}`)),
  ].join("\n");
}

function chainLines({ chain = [] }: Diagnostic): string[] {
  return chain.map(({ name, place }) => `    → ${printable(name)}  ${colors.dim(spelled(place))}`);
}

export function witnessLines(witness: Witness | null, alreadySaid: string): string[] {
  if (!witness) return ["No run showed it."];
  return [
    witness.message === alreadySaid
      ? "Only a run showed it."
      : `A run showed it: ${witness.message}`,
    ...witness.inputs.map(({ name, value }) => `  ${name} = ${clip(value, MOST_OF_AN_INPUT)}`),
    ...witness.assumes.map((sentence) => `  Assumed: ${sentence}`),
  ];
}

/** In the form that terminals turn into a link. */
function spelled({ path, line, column }: Place): string {
  return `${printable(path)}:${line}:${column}`;
}

function summaryOf({ files, found, errors, passedOver }: CheckReport): string {
  const warnings = found.filter(({ diagnostic }) => diagnostic.severity === "warning").length;
  const notes = found.length - warnings;
  const parts = [
    warnings === 0 ? "no warnings" : counted(warnings, "warning"),
    ...(notes > 0 ? [counted(notes, "note")] : []),
    ...(errors.length > 0 ? [`${errors.length} could not be checked`] : []),
    ...(passedOver.length > 0 ? [`${passedOver.length} passed over`] : []),
  ];
  return `${counted(files, "file")}: ${parts.join(", ")}.`;
}
