import { chmodSync, existsSync } from "node:fs";
import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import type { LanguageClientOptions, WorkspaceEdit } from "vscode-languageclient/node";

import { completionsFrom } from "./completion";
import { problemWith, serverArguments } from "./launch";
import type { Launch } from "./launch";
import { languages, languagesLeftUnserved } from "./neighbours";
import type { Language, Manifest } from "./neighbours";
import { messageOf } from "./protocol";
import type { Ask } from "./protocol";
import { uriFromServer } from "./rule_pages";
import { serverPath } from "./server_path";
import { withQuotedCode } from "./wording";

const sourcesIn = (chosen: readonly Language[]) =>
  chosen.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

export const sources = sourcesIn(languages);
export const isSource = (document: vscode.TextDocument) =>
  vscode.languages.match(sources, document) > 0;

export type ServerState = "starting" | "running" | "stopped";

/** The running language server. */
export class Server {
  readonly log = vscode.window.createOutputChannel("Relata");
  state: ServerState = "starting";
  private readonly stateChanges = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.stateChanges.event;
  /** Starts and stops wait their turn behind this. */
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private started?: Launch;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.stateChanges);
  }

  async restart(): Promise<void> {
    const launch = (this.started = this.launch());
    this.client = this.stop().then(() => this.start(launch));
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    // A server that will not shut down is killed, which is all that is wanted here.
    await client?.dispose().catch((error: unknown) => this.log.appendLine(messageOf(error)));
  }

  /** Restarts if the settings, the workspace's trust or the other extensions call for it. */
  async reconfigure(): Promise<void> {
    if (!this.isCurrent(this.started)) await this.restart();
  }

  get plainLanguages(): Language[] {
    return this.started?.plainLanguages ?? [];
  }

  readonly ask: Ask = async (method, params, signal) => {
    const client = await this.client;
    if (!client) throw new Error("The Relata server is not running.");
    signal?.throwIfAborted();
    const cancellation = new vscode.CancellationTokenSource();
    const cancel = () => cancellation.cancel();
    signal?.addEventListener("abort", cancel);
    try {
      return await client.sendRequest(method, params, cancellation.token);
    } finally {
      signal?.removeEventListener("abort", cancel);
      cancellation.dispose();
    }
  };

  async applyEdit(edit: object): Promise<void> {
    const converter = (await this.client)?.protocol2CodeConverter;
    const converted = await converter?.asWorkspaceEdit(edit as WorkspaceEdit);
    if (converted) await vscode.workspace.applyEdit(converted);
  }

  /**
   * Where another extension serves a language, Relata formats only these files of it. Answering
   * nothing for the rest would not do: VS Code stops formatting on save once it has two formatters.
   */
  async limitFormattingTo(files: vscode.Uri[]): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning() || this.plainLanguages.length === languages.length) return;
    // A client that has restarted by itself registers its features before this resolves.
    await client.start();
    const patterns = files.map(({ fsPath }) => ({ pattern: fsPath.replace(/[[\]{}*?]/g, "?") }));
    const registerOptions = {
      documentSelector: [...sourcesIn(this.plainLanguages), ...patterns],
      firstTriggerCharacter: "\n",
    };
    for (const feature of [
      client.getFeature("textDocument/formatting"),
      client.getFeature("textDocument/rangeFormatting"),
      client.getFeature("textDocument/onTypeFormatting"),
    ]) {
      feature.clear();
      feature.register({ id: "relata", registerOptions });
    }
  }

  /** The server's program. */
  command(): string {
    const setting = vscode.workspace.getConfiguration("relata").inspect<string>("server.path");
    return serverPath({
      user: setting?.globalValue,
      workspace: setting?.workspaceValue,
      trusted: vscode.workspace.isTrusted,
      folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      bundled: existsSync(this.bundled) ? this.bundled : undefined,
    });
  }

  private get bundled(): string {
    return this.context.asAbsolutePath(
      `server/relata${process.platform === "win32" ? ".exe" : ""}`,
    );
  }

  private launch(): Launch {
    const external = vscode.workspace.getConfiguration("relata.external");
    const others = vscode.extensions.all.filter(({ id }) => id !== this.context.extension.id);
    return {
      command: this.command(),
      args: serverArguments({
        enabled: external.inspect<boolean>("enabled")?.globalValue,
        scheme: external.inspect<string>("scheme")?.globalValue,
      }),
      plainLanguages: languagesLeftUnserved(others.map((other) => other.packageJSON as Manifest)),
    };
  }

  private isCurrent(launch?: Launch): boolean {
    return JSON.stringify(launch) === JSON.stringify(this.launch());
  }

  private enter(state: ServerState): void {
    this.state = state;
    this.stateChanges.fire();
  }

  private async start(launch: Launch): Promise<LanguageClient | undefined> {
    const { command, args } = launch;
    this.enter("starting");
    // From the workspace's folder, a search of PATH could find a program in the workspace.
    const cwd = this.context.extensionPath;
    if (command === this.bundled) this.makeExecutable(command);
    // The client would report a failure to start in several messages of its own.
    const problem = await problemWith(command, cwd);
    if (problem) {
      this.log.appendLine(problem);
      this.enter("stopped");
      void offerSettings(problem);
      return undefined;
    }
    const program = { command, args, options: { cwd } };
    const client = new LanguageClient("relata", "Relata", program, this.clientOptions(launch));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.enter("running");
      else this.enter(newState === State.Starting ? "starting" : "stopped");
    });
    try {
      await client.start();
      return client;
    } catch (error) {
      this.log.appendLine(`Could not start ${command}: ${messageOf(error)}`);
      return undefined;
    }
  }

  /** An archive that was made or unpacked on Windows has lost the file's mode. */
  private makeExecutable(path: string): void {
    try {
      chmodSync(path, 0o755);
    } catch (error) {
      this.log.appendLine(messageOf(error));
    }
  }

  private clientOptions(launch: Launch): LanguageClientOptions {
    const servesPlain = (language: Language) => launch.plainLanguages.includes(language);
    return {
      documentSelector: sources,
      outputChannel: this.log,
      uriConverters: { code2Protocol: (uri) => uri.toString(), protocol2Code: uriFromServer },
      middleware: {
        provideDiagnostics: async (document, previous, token, next) => {
          const report = await next(document, previous, token);
          for (const each of report && "items" in report ? report.items : []) {
            for (const part of [each, ...(each.relatedInformation ?? [])]) {
              part.message = withQuotedCode(part.message);
            }
          }
          return report;
        },
        provideCodeActions: async (document, range, context, token, next) => {
          const actions = await next(document, range, context, token);
          for (const action of actions ?? []) action.title = withQuotedCode(action.title);
          return actions;
        },
        provideCompletionItem: async (document, position, context, token, next) => {
          const list = await next(document, position, context, token);
          return list && !Array.isArray(list) ? completionsFrom(list, document, position) : list;
        },
        workspace: {
          // A server that these settings replace is stopping, and can be sent nothing.
          didChangeConfiguration: async (sections, next) => {
            if (this.isCurrent(launch)) await next(sections);
          },
        },
      },
      initializationOptions: () => ({
        ...vscode.workspace.getConfiguration().get<object>("relata"),
        plainFiles: { scheme: servesPlain("scheme"), racket: servesPlain("racket") },
        clientCommands: true,
        debugCommands: true,
      }),
    };
  }
}

async function offerSettings(problem: string): Promise<void> {
  // VS Code makes a link of `[text](target)` in a message, and a path may hold that.
  if (await vscode.window.showErrorMessage(problem.replaceAll("](", "] ("), "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "relata.server.path");
  }
}
