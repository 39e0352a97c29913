import * as vscode from "vscode";

import { messageOf } from "../protocol";
import type { Target } from "../protocol";
import type { Action } from "../view";
import { reveal, shell } from "../webview_host";
import { Heat } from "./heat";
import type { AskAboutSearch, SearchTab, SearchView } from "./protocol";

/** Shows where the search of one query goes: its profile, as a table and as heat, and its tree. */
export class SearchPanel implements vscode.Disposable {
  private readonly heat = new Heat();
  private panel?: vscode.WebviewPanel;
  private view?: SearchView;
  private work?: AbortController;

  constructor(
    private readonly root: vscode.Uri,
    private readonly ask: AskAboutSearch,
  ) {}

  async show(target: Required<Target>, tab: SearchTab): Promise<void> {
    this.work?.abort();
    const { signal } = (this.work = new AbortController());
    this.panel ??= this.create();
    this.panel.reveal(undefined, true);
    this.heat.show();
    this.draw({ tab, message: "Running…" });
    try {
      const [tree, profile] = await Promise.all([
        this.ask("relata/searchTree", target, signal),
        this.ask("relata/profile", target, signal),
      ]);
      if (signal.aborted) return;
      this.heat.show(profile);
      this.draw({ tab, profile, tree });
    } catch (error) {
      if (!signal.aborted) this.draw({ tab, message: messageOf(error) });
    }
  }

  clearHeat(): void {
    this.heat.show();
  }

  dispose(): void {
    this.panel?.dispose();
    this.heat.dispose();
  }

  private draw(view = this.view): void {
    this.view = view;
    if (view) void this.panel?.webview.postMessage(view);
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "relata.search",
      "Search",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableFindWidget: true,
        retainContextWhenHidden: true,
        localResourceRoots: ["dist", "media"].map((name) => vscode.Uri.joinPath(this.root, name)),
      },
    );
    panel.webview.html = shell(panel.webview, this.root, "search");
    panel.webview.onDidReceiveMessage(async (action: Action) => {
      if (action.type === "ready") this.draw();
      if (action.type === "reveal") await reveal(action.location);
    });
    panel.onDidDispose(() => {
      this.work?.abort();
      this.heat.show();
      this.panel = this.view = undefined;
    });
    return panel;
  }
}
