import "@vscode/codicons/dist/codicon.css";
import "./common/base.css";
import "./common/controls.css";
import { render } from "preact";
import { App } from "./app";

const root = document.getElementById("root")!;
// The page came with a notice, for the time until this script has loaded.
root.replaceChildren();
render(<App />, root);
