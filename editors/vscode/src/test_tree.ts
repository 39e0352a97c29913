import { posix } from "node:path";
import * as vscode from "vscode";

import { locationFrom } from "./convert";
import type { Test } from "./protocol";

/** The Test Explorer's items: folders, the files in them that have tests, and those tests. */
export class TestTree {
  /** By URI. */
  readonly files = new Map<string, vscode.TestItem>();

  constructor(private readonly controller: vscode.TestController) {}

  /** Replaces the tests of a file, and gives its item unless it has none. */
  list(uri: vscode.Uri, tests: Test[]): vscode.TestItem | undefined {
    if (tests.length === 0) {
      this.remove(uri);
      return undefined;
    }
    const file = this.files.get(uri.toString()) ?? this.addFile(uri);
    // An id does not hold the line, so a test keeps its result when text moves it.
    const seen = new Map<string, number>();
    const items = tests.map(({ title, location }) => {
      seen.set(title, (seen.get(title) ?? 0) + 1);
      const id = JSON.stringify([title, seen.get(title)]);
      const item = file.children.get(id) ?? this.controller.createTestItem(id, asLabel(title), uri);
      item.range = locationFrom(location).range;
      return item;
    });
    file.children.replace(items);
    return file;
  }

  /** Takes away a file, and the folders that it leaves empty. */
  remove(uri: vscode.Uri): void {
    let item = this.files.get(uri.toString());
    this.files.delete(uri.toString());
    while (item) {
      const { parent } = item;
      (parent?.children ?? this.controller.items).delete(item.id);
      item = parent?.children.size === 0 ? parent : undefined;
    }
  }

  private addFile(uri: vscode.Uri): vscode.TestItem {
    const isInWorkspace = vscode.workspace.getWorkspaceFolder(uri) !== undefined;
    const folders = isInWorkspace
      ? vscode.workspace.asRelativePath(uri).split("/").slice(0, -1)
      : [];
    let siblings = this.controller.items;
    for (const name of folders) {
      const folder = siblings.get(name) ?? this.controller.createTestItem(name, asLabel(name));
      siblings.add(folder);
      siblings = folder.children;
    }
    const file = this.controller.createTestItem(
      uri.toString(),
      asLabel(posix.basename(uri.path)),
      uri,
    );
    siblings.add(file);
    this.files.set(uri.toString(), file);
    return file;
  }
}

/** VS Code draws `$(name)` in a label as an icon. */
function asLabel(title: string): string {
  return title.replace(/\s+/g, " ").replace(/\$\([\w~-]+\)/g, "\\$&");
}
