import * as vscode from "vscode";

import { wholeFile } from "./convert";
import type { FileStatus } from "./protocol";
import { isSource } from "./server";
import type { Server } from "./server";

const quietMs = 300;

/** What the server says of the files in sight. Keys, menus and the formatter follow from it. */
export class FileStatuses implements vscode.Disposable {
  private readonly known = new Map<vscode.TextDocument, FileStatus>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly resources: vscode.Disposable;
  private timer?: NodeJS.Timeout;
  /** The files that the formatter was last given. */
  private formatted?: string;

  constructor(private readonly server: Server) {
    this.resources = vscode.Disposable.from(
      this.changes,
      server.onDidChangeState(() => {
        this.formatted = undefined;
        this.refreshIn(0);
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.publish()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refreshIn(0)),
      vscode.workspace.onDidOpenTextDocument(() => this.refreshIn(0)),
      vscode.workspace.onDidCloseTextDocument((document) => this.known.delete(document)),
      vscode.workspace.onDidChangeConfiguration(() => this.refreshIn(quietMs)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isSource(document)) this.refreshIn(quietMs);
      }),
    );
    this.refreshIn(0);
  }

  /** That of the file being edited, if it is known. */
  get active(): FileStatus | undefined {
    const document = vscode.window.activeTextEditor?.document;
    return document && this.known.get(document);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.resources.dispose();
  }

  private refreshIn(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), delayMs);
  }

  private async refresh(): Promise<void> {
    this.publish();
    for (const { document } of vscode.window.visibleTextEditors) {
      if (!isSource(document)) continue;
      const asked = this.server.ask("relata/status", wholeFile(document.uri));
      // The status item reports a server that is not running.
      const status = await asked.catch(() => undefined);
      if (status && !document.isClosed) this.known.set(document, status);
    }
    this.publish();
    const files = [...this.known].flatMap(([{ uri }, status]) =>
      status.usesMiniKanren ? [uri] : [],
    );
    if (this.formatted === files.join()) return;
    this.formatted = files.join();
    await this.server.limitFormattingTo(files);
  }

  private publish(): void {
    const set = (key: string, value: unknown) =>
      void vscode.commands.executeCommand("setContext", key, value);
    set("relata.usesMiniKanren", this.active?.usesMiniKanren ?? false);
    set("relata.plainLanguages", this.server.plainLanguages);
    this.changes.fire();
  }
}
