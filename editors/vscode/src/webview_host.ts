/** What the extension's webviews share. */
import * as vscode from "vscode";

import { locationFrom } from "./convert";
import type { Location } from "./protocol";

export async function reveal(location: Location): Promise<void> {
  const { uri, range } = locationFrom(location);
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
  const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(uri, { selection: range, viewColumn });
}

/**
 * The page for the script and style sheet called `name`. It holds none of the user's text, which
 * arrives in messages and becomes text nodes.
 */
export function shell(webview: vscode.Webview, root: vscode.Uri, name = "panel"): string {
  const source = (path: string) => webview.asWebviewUri(vscode.Uri.joinPath(root, path)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
  const styles = [...new Set(["panel", name])].map(
    (sheet) => `<link rel="stylesheet" href="${source(`media/${sheet}.css`)}">`,
  );
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    ${styles.join("")}
  </head>
  <body><script src="${source(`dist/${name}.js`)}"></script></body>
</html>`;
}
