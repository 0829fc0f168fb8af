import * as vscode from "vscode";
import { contributes } from "../../package.json";
import type { Diagnostic } from "../rules/diagnostic";
import { DEFAULT_LIMITS, type Limits } from "../sandbox/limits";

export const SECTION = "iterationInspector";

type Scope = vscode.ConfigurationScope;

const SEVERITIES = new Map<unknown, vscode.DiagnosticSeverity>([
  ["error", vscode.DiagnosticSeverity.Error],
  ["warning", vscode.DiagnosticSeverity.Warning],
  ["information", vscode.DiagnosticSeverity.Information],
  ["hint", vscode.DiagnosticSeverity.Hint],
]);

function read(name: string, scope: Scope): unknown {
  return vscode.workspace.getConfiguration(SECTION, scope).get(name);
}

export function isOn(
  name: "diagnostics.enabled" | "hovers.enabled" | "inlineValues.enabled" | "rerunOnEdit",
  scope: Scope,
): boolean {
  return read(name, scope) !== false;
}

/** Nothing where the rule is switched off. */
export function severityOf(
  { rule, severity }: Diagnostic,
  scope: Scope,
): vscode.DiagnosticSeverity | undefined {
  const chosen = read(`rules.${rule}`, scope);
  return chosen === "off" ? undefined : (SEVERITIES.get(chosen) ?? SEVERITIES.get(severity));
}

export function limitsFor(scope: Scope): Limits {
  return {
    seconds: limit("seconds", scope),
    steps: limit("steps", scope),
    megabytes: limit("megabytes", scope),
    outputCharacters: limit("outputCharacters", scope),
  };
}

/** VS Code marks a value that is out of range, but hands it over all the same. */
function limit(name: keyof Limits, scope: Scope): number {
  const value = read(`limits.${name}`, scope);
  const range = contributes.configuration
    .map(({ properties }) => properties[`${SECTION}.limits.${name}`])
    .find((setting) => setting !== undefined);
  if (typeof value !== "number" || !range) return DEFAULT_LIMITS[name];
  return Math.min(Math.max(Math.round(value), range.minimum), range.maximum);
}
