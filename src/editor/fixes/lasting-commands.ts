import * as vscode from "vscode";

/** Many menus' worth, so that those of the menu that is open are never the ones to go. */
const MOST_KEPT = 200;

/**
 * VS Code drops the arguments of the light bulb's commands whenever it asks for actions again, as
 * it does when a squiggle changes. A click in a menu that is still open then fails with "Actual
 * command not found". So each action gets a command of its own, which needs no arguments.
 */
export class LastingCommands {
  private readonly registered: vscode.Disposable[] = [];
  private count = 0;

  /** The id of a new command that calls `command` with `argument`. */
  bind(command: string, argument: unknown): string {
    const id = `${command}.${++this.count}`;
    const call = () => vscode.commands.executeCommand(command, argument);
    this.registered.push(vscode.commands.registerCommand(id, call));
    if (this.registered.length > MOST_KEPT) this.registered.shift()!.dispose();
    return id;
  }

  dispose(): void {
    for (const command of this.registered) command.dispose();
  }
}
