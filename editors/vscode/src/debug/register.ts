import * as vscode from "vscode";

import { commandAt } from "../commands";
import type { Target } from "../protocol";
import type { Server } from "../server";
import { SearchPanel } from "./search_panel";

const type = "relata";

export function registerDebugging(context: vscode.ExtensionContext, server: Server): void {
  const panel = new SearchPanel(context.extensionUri, server.ask);
  const { debug, commands } = vscode;
  context.subscriptions.push(
    panel,
    commandAt("relata.profile", (target) => panel.show(target, "profile")),
    commandAt("relata.showSearchTree", (target) => panel.show(target, "tree")),
    commands.registerCommand("relata.clearProfile", () => panel.clearHeat()),
    commandAt("relata.debug", debugAt),
    commands.registerCommand("relata.nextAnswer", runToNextAnswer),
    debug.registerDebugConfigurationProvider(type, { resolveDebugConfiguration }),
    debug.registerDebugAdapterDescriptorFactory(type, {
      createDebugAdapterDescriptor: () => {
        // The heat stands where breakpoints do.
        panel.clearHeat();
        // From the workspace's folder, a search of PATH could find a program in the workspace.
        const options = { cwd: context.extensionPath };
        return new vscode.DebugAdapterExecutable(server.command(), ["dap"], options);
      },
    }),
  );
}

/** `line` counts from 0. Nothing for a text that is in no file yet. */
function configurationAt(uri: vscode.Uri, line: number): vscode.DebugConfiguration | undefined {
  if (uri.scheme !== "file") {
    void vscode.window.showInformationMessage("Save the file first, and then debug its query.");
    return undefined;
  }
  return { type, request: "launch", name: "Query", program: uri.fsPath, line: line + 1 };
}

async function debugAt({ textDocument, position }: Required<Target>): Promise<void> {
  const uri = vscode.Uri.parse(textDocument.uri);
  const configuration = configurationAt(uri, position.line);
  if (!configuration) return;
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), configuration);
}

/** With no launch.json, F5 gives an empty configuration, which means the query at the cursor. */
function resolveDebugConfiguration(
  _folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
): vscode.DebugConfiguration | undefined {
  const editor = vscode.window.activeTextEditor;
  if (given.request || !editor) return given;
  const made = configurationAt(editor.document.uri, editor.selection.active.line);
  return made && { ...given, ...made };
}

async function runToNextAnswer(): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type === type) await session.customRequest("nextAnswer", { threadId: 1 });
}
