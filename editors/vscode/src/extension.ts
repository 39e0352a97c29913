import * as vscode from "vscode";

import { targetAt } from "./convert";
import { Panel } from "./panel";
import type { Target } from "./protocol";
import { Server } from "./server";
import { TestExplorer } from "./tests";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  const started = server.restart();
  const panel = new Panel(context.extensionUri, server.ask);
  const tests = new TestExplorer(server.ask);
  context.subscriptions.push(
    panel,
    tests,
    commandAt("relata.run", (target) => panel.show(target, "answers")),
    commandAt("relata.runMore", (target) => panel.show(target, "answers", true)),
    commandAt("relata.step", (target) => panel.show(target, "steps")),
    commandAt("relata.why", (target) => panel.show(target, "why")),
    commandAt("relata.showGraph", (target) => panel.show(target, "graph")),
    commandAt("relata.runTest", (target) => tests.runAt(target)),
    vscode.commands.registerCommand("relata.restart", () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.reconfigure()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("relata")) await server.reconfigure();
    }),
  );
  await started;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A code lens passes its place. The palette passes nothing and a menu a URI: both mean the cursor. */
function commandAt(
  name: string,
  act: (target: Required<Target>) => Promise<void>,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (argument?: Required<Target> | vscode.Uri) => {
    const editor = vscode.window.activeTextEditor;
    if (argument && "position" in argument) {
      await act(argument);
    } else if (editor) {
      await act(targetAt(editor.document.uri, editor.selection.active));
    }
  });
}
