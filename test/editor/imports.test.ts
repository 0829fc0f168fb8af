import assert from "node:assert/strict";
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { CHANGE, HELPER, MAIN, NO_CHANGE } from "../support/two-files";
import { checksAreDone, diagnosticsOf, noDiagnostics, onlyDiagnostic } from "./support";
import { open, replace, workspaceUri, writeFiles } from "./support";

const beside = ({ uri }: vscode.TextDocument, path: string) => vscode.Uri.joinPath(uri, "..", path);

describe("a change in an imported file", () => {
  it("is marked on the call, and follows that file's unsaved text", async () => {
    const main = await open("main.js", MAIN, { "lib/lists.js": HELPER });
    const { range, relatedInformation } = await onlyDiagnostic(main);
    assert.equal(main.getText(range), "discard(tasks, task)");
    const { location } = relatedInformation!.at(-1)!;
    const helper = await vscode.workspace.openTextDocument(location.uri);
    assert.equal(helper.getText(location.range), CHANGE);

    await vscode.window.showTextDocument(helper, { preview: false, viewColumn: 2 });
    await replace(helper, CHANGE, NO_CHANGE);
    await noDiagnostics(main);
    await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
    await onlyDiagnostic(main);
  });

  it("comes and goes as that file is created, changed, renamed and deleted on disk", async () => {
    const main = await open("main.js", MAIN);
    const path = (name: string) => beside(main, name).fsPath;
    await checksAreDone();
    assert.deepEqual(diagnosticsOf(main), []);
    const steps = [
      () => (mkdirSync(path("lib")), writeFileSync(path("lib/lists.js"), HELPER)),
      () => writeFileSync(path("lib/lists.js"), HELPER.replace(CHANGE, NO_CHANGE)),
      () => writeFileSync(path("lib/lists.js"), HELPER),
      () => renameSync(path("lib"), path("old")),
      () => renameSync(path("old"), path("lib")),
      () => rmSync(path("lib/lists.js")),
    ];
    for (const [k, step] of steps.entries()) {
      step();
      await (k % 2 === 0 ? onlyDiagnostic(main) : noDiagnostics(main));
    }
  });

  it("is found in another root, and not outside the workspace", async () => {
    const importing = (uri: vscode.Uri) =>
      MAIN.replace("./lib", `../../${uri.path.split("/").slice(-2).join("/")}`);
    await onlyDiagnostic(
      await open("main.js", importing(await writeFiles({ "lists.js": HELPER }, 1))),
    );

    const outside = workspaceUri("../outside/lib");
    mkdirSync(outside.fsPath, { recursive: true });
    writeFileSync(`${outside.fsPath}/lists.js`, HELPER);
    const folder = await writeFiles({ "linked.js": MAIN, "direct.js": importing(outside) });
    symlinkSync(outside.fsPath, `${folder.fsPath}/lib`, "junction");
    const documents = [];
    for (const name of ["linked.js", "direct.js"])
      documents.push(await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, name)));
    await checksAreDone();
    assert.deepEqual(documents.flatMap(diagnosticsOf), []);
  });
});
