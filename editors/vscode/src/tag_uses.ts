/** A tag's references under headings, which VS Code's own list of references cannot have. */
import * as vscode from "vscode";

import { locationFrom } from "./convert";
import type { Ask, Reference, TagUse, Target } from "./protocol";

interface Item extends vscode.QuickPickItem {
  location?: vscode.Location;
}

const headings: Record<TagUse, string> = {
  declared: "Declared",
  built: "Built",
  matched: "Matched",
  excluded: "Ruled out",
  expected: "Expected by tests",
};

export async function showTagUses(ask: Ask, target: Required<Target>): Promise<void> {
  const context = { includeDeclaration: true };
  const items = await itemsFor(
    (await ask("textDocument/references", { ...target, context })) ?? [],
  );
  if (items.length === 0) {
    void vscode.window.showInformationMessage("There is no tag at the cursor.");
    return;
  }
  const chosen = await vscode.window.showQuickPick(items, { matchOnDescription: true });
  if (!chosen?.location) return;
  await vscode.window.showTextDocument(chosen.location.uri, { selection: chosen.location.range });
}

/** The server gives the references of one use together. */
async function itemsFor(references: Reference[]): Promise<Item[]> {
  const items: Item[] = [];
  for (const [index, reference] of references.entries()) {
    if (!reference.use) continue;
    if (reference.use !== references[index - 1]?.use) {
      items.push({ label: headings[reference.use], kind: vscode.QuickPickItemKind.Separator });
    }
    const location = locationFrom(reference);
    const { line } = location.range.start;
    const { text } = (await vscode.workspace.openTextDocument(location.uri)).lineAt(line);
    items.push({
      label: withoutIcons(text.trim()),
      description: withoutIcons(`${vscode.workspace.asRelativePath(location.uri)}:${line + 1}`),
      location,
    });
  }
  return items;
}

/** A list shows `$(name)` as an icon. */
function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}
