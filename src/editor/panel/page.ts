import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

/** Gives the webview its page, which may load the built panel and nothing else. */
export function loadPage(webview: vscode.Webview, extension: vscode.Uri): void {
  const folder = vscode.Uri.joinPath(extension, "dist", "webview");
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(folder, name));
  const nonce = randomBytes(16).toString("hex");
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
  ];
  webview.options = { enableScripts: true, enableForms: true, localResourceRoots: [folder] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Iteration Inspector</title>
    <link rel="stylesheet" href="${address("main.css")}">
  </head>
  <body>
    <div id="root"><p class="panel welcome muted">Starting…</p></div>
    <script type="module" nonce="${nonce}" src="${address("main.js")}"></script>
  </body>
</html>`;
}
