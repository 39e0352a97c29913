import * as vscode from "vscode";

import snippets from "./snippets.json";

/**
 * Adds to the server's completions. The snippets are offered only beside names, so never in data,
 * where a name is being bound, or in a file that is left to another extension.
 */
export function completionsFrom(
  list: vscode.CompletionList,
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.CompletionList {
  const range = document.getWordRangeAtPosition(position)?.with({ end: position });
  if (!range || range.isEmpty) return list;
  if (list.items.length === 0) return new vscode.CompletionList([unmatchable(range)], true);
  if (list.items[0]?.kind === vscode.CompletionItemKind.EnumMember) return list;
  const { text } = document.lineAt(position);
  const isHead = text[range.start.character - 1] === "(";
  // A form that has operands already needs only its name.
  if (isHead && text[position.character] !== ")") return list;
  const items = Object.entries(snippets).flatMap(([label, { description, body }]) => {
    const whole = body.join("\n");
    if (isHead && !whole.startsWith("(")) return [];
    const item = new vscode.CompletionItem(
      { label, description },
      vscode.CompletionItemKind.Snippet,
    );
    item.insertText = new vscode.SnippetString(isHead ? whole.slice(1, -1) : whole);
    item.range = range;
    return [item];
  });
  return new vscode.CompletionList([...list.items, ...items]);
}

/** VS Code fills an empty list with the words of the open files. This item is never shown. */
function unmatchable(range: vscode.Range): vscode.CompletionItem {
  const item = new vscode.CompletionItem(" ");
  item.range = range;
  return item;
}
