/** Users bind keys to these ids, so they never change. */
export const Command = {
  inspect: "iterationInspector.inspect",
  openExample: "iterationInspector.openExample",
  checkWorkspace: "iterationInspector.checkWorkspace",
  showLog: "iterationInspector.showLog",
  // The rest take arguments: links and code actions call them, the palette does not.
  inspectAt: "iterationInspector.inspectAt",
  showFixes: "iterationInspector.showFixes",
  applyFix: "iterationInspector.applyFix",
  previewFix: "iterationInspector.previewFix",
  reveal: "iterationInspector.reveal",
  openRule: "iterationInspector.openRule",
} as const;
