// The entry point of the thread that holds the core, away from the extension host.
import { workerData } from "node:worker_threads";
import { expose, type Endpoint } from "comlink";
import { nodePlatform } from "../../node/platform";
import { createEditorService } from "./service";

expose(createEditorService(nodePlatform(__dirname)), workerData as Endpoint);
