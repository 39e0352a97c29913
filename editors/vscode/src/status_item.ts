import * as vscode from "vscode";

import type { FileStatuses } from "./file_statuses";
import type { FileStatus } from "./protocol";
import { isSource } from "./server";
import type { Server } from "./server";
import { dialectTitles, engineMeanings } from "./wording";

/** The dialect, the engine and the server's state, in the status bar. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "relata",
    vscode.StatusBarAlignment.Right,
  );
  private readonly resources: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly statuses: FileStatuses,
  ) {
    this.item.name = "Relata";
    this.item.command = "relata.showMenu";
    this.resources = vscode.Disposable.from(
      this.item,
      statuses.onDidChange(() => this.draw()),
      vscode.commands.registerCommand("relata.showMenu", () => this.showMenu()),
    );
  }

  dispose(): void {
    this.resources.dispose();
  }

  private draw(): void {
    const { item } = this;
    const { state } = this.server;
    const status = this.statuses.active;
    const document = vscode.window.activeTextEditor?.document;
    item.backgroundColor = undefined;
    if (state === "stopped") {
      item.text = "$(error) Relata: server stopped";
      item.tooltip = "Click to restart the server, or to read its log.";
      item.backgroundColor = new vscode.ThemeColor("statusBarItem.errorBackground");
    } else if (state === "starting") {
      item.text = "$(sync~spin) Relata: starting";
      item.tooltip = undefined;
    } else if (status) {
      const icon = status.inexact ? "$(warning)" : "$(check)";
      item.text = `${icon} Relata: ${dialectTitles[status.dialect]} · ${status.engine}`;
      item.tooltip = tooltipOf(status);
    }
    // A click in the panel leaves no editor active, and should not make the item blink.
    if (!document && vscode.window.visibleTextEditors.length > 0) return;
    if (document && isSource(document) && (state !== "running" || status?.usesMiniKanren))
      item.show();
    else item.hide();
  }

  private async showMenu(): Promise<void> {
    const run =
      (...command: [string, ...unknown[]]) =>
      () =>
        void vscode.commands.executeCommand(...command);
    const chosen = await vscode.window.showQuickPick([
      { label: "Type a Query", act: run("relata.ask") },
      {
        label: "Choose the Dialect or Engine",
        act: run(
          "workbench.action.openSettings",
          "@id:relata.dialect,relata.engine,relata.external.*",
        ),
      },
      { label: "Get Started", act: run("workbench.action.openWalkthrough", "relata.relata#start") },
      { label: "Show the Server's Log", act: () => this.server.log.show() },
      { label: "Restart the Server", act: run("relata.restart") },
    ]);
    chosen?.act();
  }
}

function tooltipOf({ dialect, engine, inexact }: FileStatus): string {
  const reading = inexact?.replaceAll("`", "") ?? `This file is read as ${dialectTitles[dialect]}.`;
  return `The server is running.\n${reading}\nQueries run on ${engineMeanings[engine]}.`;
}
