import { posix } from "node:path";
import * as vscode from "vscode";

import { locationFrom, targetAt } from "./convert";
import type { Ask, Location, Target } from "./protocol";
import { Session } from "./session";
import type { Action, Tab } from "./view";

/** The one panel beside the editor, which shows the query that was last asked for. */
export class Panel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private shown?: { session: Session; uri: string; offset: number };
  private readonly watcher = vscode.workspace.onDidChangeTextDocument((event) =>
    this.follow(event),
  );

  constructor(
    private readonly root: vscode.Uri,
    private readonly ask: Ask,
  ) {}

  async show(target: Required<Target>, tab: Tab, more = false): Promise<void> {
    const document = await vscode.workspace.openTextDocument(
      vscode.Uri.parse(target.textDocument.uri),
    );
    const { line, character } = target.position;
    const offset = document.offsetAt(new vscode.Position(line, character));
    const name = posix.basename(document.uri.path);
    const session = new Session(this.ask, target, name, () => this.draw());
    this.shown?.session.stop();
    this.shown = { session, uri: document.uri.toString(), offset };
    this.panel ??= this.create();
    this.panel.reveal(undefined, true);
    await session.open(tab, more);
  }

  dispose(): void {
    this.watcher.dispose();
    this.panel?.dispose();
  }

  private draw(): void {
    if (this.shown) void this.panel?.webview.postMessage(this.shown.session.view);
  }

  /** Keeps the place on its query as text is typed before it. */
  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { shown } = this;
    if (shown?.uri !== document.uri.toString() || contentChanges.length === 0) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= shown.offset) shown.offset += text.length - rangeLength;
    }
    shown.session.edited(targetAt(document.uri, document.positionAt(shown.offset)));
  }

  private async handle(action: Action): Promise<void> {
    if (action.type === "ready") this.draw();
    else if (action.type === "reveal") await reveal(action.location);
    else await this.shown?.session.act(action);
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "relata",
      "Relata",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        localResourceRoots: ["dist", "media"].map((name) => vscode.Uri.joinPath(this.root, name)),
      },
    );
    panel.webview.html = shell(panel.webview, this.root);
    panel.webview.onDidReceiveMessage((action: Action) => this.handle(action));
    panel.onDidDispose(() => {
      this.shown?.session.stop();
      this.panel = this.shown = undefined;
    });
    return panel;
  }
}

async function reveal(location: Location): Promise<void> {
  const { uri, range } = locationFrom(location);
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
  const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(uri, { selection: range, viewColumn });
}

/** Holds none of the user's text, which arrives in messages and becomes text nodes. */
function shell(webview: vscode.Webview, root: vscode.Uri): string {
  const source = (path: string) => webview.asWebviewUri(vscode.Uri.joinPath(root, path)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${source("media/panel.css")}">
  </head>
  <body><script src="${source("dist/panel.js")}"></script></body>
</html>`;
}
