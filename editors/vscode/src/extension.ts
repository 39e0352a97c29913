import * as vscode from "vscode";

import { commandAt } from "./commands";
import { registerDebugging } from "./debug/register";
import { FileStatuses } from "./file_statuses";
import { Panel } from "./panel";
import { showRulePage } from "./rule_pages";
import { Server } from "./server";
import { StatusItem } from "./status_item";
import { showTagUses } from "./tag_uses";
import { TestExplorer, placeOfTest } from "./tests";
import type { TestMessageContext } from "./tests";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  const started = server.restart();
  const statuses = new FileStatuses(server);
  const panel = new Panel(context, server);
  const tests = new TestExplorer(server.ask);
  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    statuses,
    panel,
    tests,
    new StatusItem(server, statuses),
    commandAt("relata.run", (target) => panel.show(target, { tab: "answers" })),
    commandAt("relata.runMore", (target) => panel.show(target, { tab: "answers", more: true })),
    commandAt("relata.step", (target) => panel.show(target, { tab: "steps" })),
    commandAt("relata.why", (target) => panel.show(target, { tab: "why" })),
    commandAt("relata.showGraph", (target) => panel.show(target, { tab: "graph" })),
    commandAt("relata.showTagUses", (target) => showTagUses(server.ask, target)),
    commandAt("relata.ask", (target) => panel.focusInput(target)),
    commandAt("relata.runTest", (target) => tests.runAt(target)),
    registerCommand("relata.whyTestFails", async (message: TestMessageContext) => {
      const target = placeOfTest(message);
      if (target) await panel.show(target, { tab: "why" });
    }),
    registerCommand("relata.showRule", showRulePage),
    registerCommand("relata.openExample", () => openExample(context)),
    registerCommand("relata.restart", () => server.restart()),
    vscode.extensions.onDidChange(() => server.reconfigure()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.reconfigure()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("relata")) await server.reconfigure();
    }),
  );
  registerDebugging(context, server);
  await started;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

async function openExample({ extensionUri }: vscode.ExtensionContext): Promise<void> {
  const file = vscode.Uri.joinPath(extensionUri, "media/walkthrough/example.scm");
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
  const document = await vscode.workspace.openTextDocument({ language: "scheme", content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
