/** Between the protocol's plain data and VS Code's classes. */
import * as vscode from "vscode";

import type { Location, Target } from "./protocol";

export function locationFrom({ uri, range: { start, end } }: Location): vscode.Location {
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  return new vscode.Location(vscode.Uri.parse(uri), range);
}

export function wholeFile(uri: vscode.Uri): Target {
  return { textDocument: { uri: uri.toString() } };
}

export function targetAt(uri: vscode.Uri, { line, character }: vscode.Position): Required<Target> {
  return { ...wholeFile(uri), position: { line, character } };
}
