/** Between the protocol's plain data and VS Code's classes. */
import * as vscode from "vscode";

import type { Location, Target } from "./protocol";

export function locationFrom({ uri, range: { start, end } }: Location): vscode.Location {
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  return new vscode.Location(vscode.Uri.parse(uri), range);
}

export function targetAt(uri: vscode.Uri, position?: vscode.Position): Target {
  return {
    textDocument: { uri: uri.toString() },
    position: position && { line: position.line, character: position.character },
  };
}
