import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { messageOf } from "./protocol";
import type { Ask } from "./protocol";
import { serverPath } from "./server_path";

export const sources = ["scheme", "racket"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** The running language server. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("Relata");
  /** Starts and stops wait their turn behind this. */
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private started?: string;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log);
  }

  async restart(): Promise<void> {
    const command = (this.started = this.command());
    this.client = this.stop().then(() => this.start(command));
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    // A server that will not shut down is killed, which is all that is wanted here.
    await client?.dispose().catch((error: unknown) => this.log.appendLine(messageOf(error)));
  }

  /** Restarts if the settings, or the workspace's trust, now choose another program. */
  async reconfigure(): Promise<void> {
    if (this.command() !== this.started) await this.restart();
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

  private command(): string {
    const setting = vscode.workspace.getConfiguration("relata").inspect<string>("server.path");
    const bundled = this.context.asAbsolutePath("server/relata");
    return serverPath({
      user: setting?.globalValue,
      workspace: setting?.workspaceValue,
      trusted: vscode.workspace.isTrusted,
      folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      bundled: existsSync(bundled) ? bundled : undefined,
    });
  }

  private async start(command: string): Promise<LanguageClient | undefined> {
    // From the workspace's folder, a search of PATH could find a program in the workspace.
    const options = { cwd: this.context.extensionPath };
    const client = new LanguageClient(
      "relata",
      "Relata",
      { command, args: ["lsp"], options },
      {
        documentSelector: sources,
        outputChannel: this.log,
        middleware: {
          workspace: {
            // A server that these settings replace is stopping, and can be sent nothing.
            didChangeConfiguration: async (sections, next) => {
              if (this.command() === command) await next(sections);
            },
          },
        },
        initializationOptions: () => ({
          ...vscode.workspace.getConfiguration().get<object>("relata"),
          clientCommands: true,
        }),
      },
    );
    try {
      await client.start();
      return client;
    } catch (error) {
      this.log.appendLine(`Could not start ${command}: ${messageOf(error)}`);
      void this.offerSettings();
      return undefined;
    }
  }

  private async offerSettings(): Promise<void> {
    const message = "The Relata server did not start. Check the setting relata.server.path.";
    if (await vscode.window.showErrorMessage(message, "Open Settings")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "relata.server.path");
    }
  }
}
