/** A diagnostic links to its rule's page, a Markdown file that VS Code would open as source. */
import * as vscode from "vscode";

const rulePage = /^file:.*\/relata\/[^/]+\/rules\/[\w-]+\.md$/;

/** Any URI from the server. That of a rule's page becomes a link that renders it. */
export function uriFromServer(uri: string): vscode.Uri {
  return rulePage.test(uri)
    ? vscode.Uri.from({ scheme: "command", path: "relata.showRule", query: JSON.stringify([uri]) })
    : vscode.Uri.parse(uri);
}

export async function showRulePage(uri: string): Promise<void> {
  await vscode.commands.executeCommand("markdown.showPreviewToSide", vscode.Uri.parse(uri));
}
