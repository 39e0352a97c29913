import * as vscode from "vscode";

import { targetAt } from "./convert";
import type { Target } from "./protocol";

/** A code lens passes its place. The palette passes nothing and a menu a URI: both mean the cursor. */
export function commandAt(
  name: string,
  act: (target: Required<Target>) => Promise<void>,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (argument?: Required<Target> | vscode.Uri) => {
    const editor = vscode.window.activeTextEditor;
    if (argument && "position" in argument) {
      await act(argument);
    } else if (editor) {
      await act(targetAt(editor.document.uri, editor.selection.active));
    }
  });
}
