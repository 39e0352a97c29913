import * as vscode from "vscode";

import { targetAt, wholeFile } from "./convert";
import { contains } from "./protocol";
import type { ListedQuery, Target } from "./protocol";
import { isSource } from "./server";
import type { Server } from "./server";
import { Session } from "./session";
import type { Showing } from "./session";
import type { Action, PanelMessage } from "./view";
import { reveal, shell } from "./webview_host";

const quietMs = 250;
const historyKey = "queries";
const historyLength = 50;

/** What the panel is about: a query at a place in a file, or one typed in the file's scope. */
interface Subject {
  uri: vscode.Uri;
  offset?: number;
  typed?: string;
}

/** The one panel beside the editor. It follows the cursor from query to query, and every edit. */
export class Panel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private loaded = Promise.resolve();
  private readonly session: Session;
  private subject?: Subject;
  /** The file in whose scope a query is typed: the one that the cursor was last in. */
  private scope?: vscode.Uri;
  /** What has happened since the panel was last brought up to date. */
  private pending: { edited?: boolean; movedIn?: vscode.TextEditor } = {};
  private timer?: NodeJS.Timeout;
  /** Counts the changes of subject, so that a slow one does not undo a later one. */
  private turn = 0;
  private readonly watchers = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.noteEdit(event)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.noteMove(textEditor)),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (editor?.document.uri.toString() !== this.scope?.toString()) this.noteMove(editor);
    }),
  );

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.session = new Session({
      ask: server.ask,
      patienceMs: () => vscode.workspace.getConfiguration("relata").get("run.timeoutMs", 10_000),
      onChange: () => this.draw(),
    });
  }

  async show(target: Required<Target>, showing: Showing): Promise<void> {
    await this.open(target, true);
    const document = await vscode.workspace.openTextDocument(
      vscode.Uri.parse(target.textDocument.uri),
    );
    const { line, character } = target.position;
    const offset = document.offsetAt(new vscode.Position(line, character));
    // A graph is of the code at the cursor, so the other tabs keep their query.
    if (showing.tab === "graph") await this.session.act({ type: "tab", tab: "graph" });
    else await this.present({ uri: document.uri, offset }, showing);
  }

  async focusInput(target: Required<Target>): Promise<void> {
    await this.open(target, false);
    this.post({ type: "focus" });
    if (!this.subject) await this.session.show(undefined, "", { tab: "answers" });
  }

  dispose(): void {
    this.watchers.dispose();
    this.panel?.dispose();
  }

  private async open(cursor: Target, preserveFocus: boolean): Promise<void> {
    this.pending.movedIn = undefined;
    this.scope = vscode.Uri.parse(cursor.textDocument.uri);
    this.session.setCursor(cursor);
    this.panel ??= this.create();
    this.panel.reveal(undefined, preserveFocus);
    await this.loaded;
  }

  /** `isSame` keeps the page and the step, for a subject that was only edited. */
  private async present(subject: Subject, showing: Showing, isSame = false): Promise<void> {
    const turn = ++this.turn;
    this.subject = subject;
    this.pending.edited = false;
    const { uri, offset, typed } = subject;
    let target: Target & { query?: string } = { ...wholeFile(uri), query: typed };
    let title = typed;
    if (offset !== undefined) {
      const document = await vscode.workspace.openTextDocument(uri);
      const position = document.positionAt(offset);
      const query = await this.queryAt(document, position);
      if (turn !== this.turn) return;
      if (query) subject.offset = anchorOf(document, query);
      target = targetAt(uri, position);
      title = query?.text ?? document.lineAt(position).text.trim();
    }
    if (isSame) await this.session.renew(target, title ?? "", showing);
    else await this.session.show(target, title ?? "", showing);
  }

  private async queryAt(document: vscode.TextDocument, position: vscode.Position) {
    // The page reports any fault in reading the file.
    const queries = await this.server
      .ask("relata/queries", wholeFile(document.uri))
      .catch(() => []);
    return queries.findLast(({ range }) => contains(range, position));
  }

  private noteEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.panel || !isSource(document) || contentChanges.length === 0) return;
    const { subject } = this;
    if (subject?.offset !== undefined && subject.uri.toString() === document.uri.toString()) {
      for (const { rangeOffset, rangeLength, text } of contentChanges) {
        if (rangeOffset + rangeLength < subject.offset) subject.offset += text.length - rangeLength;
      }
    }
    // An edit in any file counts, since the subject's file may import it.
    this.pending.edited = true;
    this.updateSoon();
  }

  private noteMove(editor?: vscode.TextEditor): void {
    if (!this.panel || this.session.view.pinned || !editor || !isSource(editor.document)) return;
    this.pending.movedIn = editor;
    this.updateSoon();
  }

  private updateSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), quietMs);
  }

  /** Outside a query the subject stays, so its answers can be watched while a relation is edited. */
  private async update(): Promise<void> {
    if (!this.panel?.visible) return;
    const { movedIn } = this.pending;
    this.pending.movedIn = undefined;
    if (movedIn) {
      const { turn } = this;
      const { document, selection } = movedIn;
      this.scope = document.uri;
      this.session.setCursor(targetAt(document.uri, selection.active));
      const query = await this.queryAt(document, selection.active);
      if (turn !== this.turn) return;
      const offset = query && anchorOf(document, query);
      const isSameFile = this.subject?.uri.toString() === document.uri.toString();
      if (query && !(isSameFile && this.subject?.offset === offset)) {
        return this.present({ uri: document.uri, offset }, { unasked: true });
      }
    }
    if (this.pending.edited && this.subject)
      await this.present(this.subject, { unasked: true }, true);
    else if (movedIn) await this.session.redrawGraph();
  }

  private get history(): string[] {
    return this.context.workspaceState.get(historyKey, []);
  }

  private async ask(typed: string): Promise<void> {
    if (!this.scope) return;
    const history = [...this.history.filter((earlier) => earlier !== typed), typed];
    void this.context.workspaceState.update(historyKey, history.slice(-historyLength));
    this.pending.movedIn = undefined;
    await this.present({ uri: this.scope, typed }, { tab: "answers" });
  }

  private post(message: PanelMessage): void {
    void this.panel?.webview.postMessage(message);
  }

  private draw(): void {
    this.post({ type: "draw", view: this.session.view, history: this.history });
  }

  private async handle(action: Action): Promise<void> {
    switch (action.type) {
      case "ready":
      case "resize":
        this.session.columns = action.columns;
        this.draw();
        return;
      case "query":
        return this.ask(action.text);
      case "reveal":
        await reveal(action.location);
        // Following a link should not take away the page that holds it.
        this.pending.movedIn = undefined;
        return;
      case "copy":
        await vscode.env.clipboard.writeText(action.text);
        vscode.window.setStatusBarMessage("The test is on the clipboard.", 5000);
        return;
      case "edit":
        return this.server.applyEdit(action.edit);
      default:
        return this.session.act(action);
    }
  }

  private create(): vscode.WebviewPanel {
    const root = this.context.extensionUri;
    const panel = vscode.window.createWebviewPanel(
      "relata",
      "Relata",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        localResourceRoots: ["dist", "media"].map((name) => vscode.Uri.joinPath(root, name)),
      },
    );
    panel.iconPath = vscode.Uri.joinPath(root, "media/icon.png");
    panel.webview.html = shell(panel.webview, root);
    this.loaded = new Promise((resolve) => {
      panel.webview.onDidReceiveMessage((action: Action) => {
        void this.handle(action);
        resolve();
      });
    });
    panel.onDidChangeViewState(() => this.updateSoon());
    panel.onDidDispose(() => {
      this.panel = this.subject = undefined;
      void this.session.show(undefined, "", { tab: "answers" });
    });
    return panel;
  }
}

/** Just inside the query, so that it is never taken for a neighbour that touches it. */
function anchorOf(document: vscode.TextDocument, { range: { start } }: ListedQuery): number {
  return document.offsetAt(new vscode.Position(start.line, start.character)) + 1;
}
