import assert from "node:assert/strict";
import { test } from "node:test";

import type { SearchNode } from "../../src/debug/protocol";
import { treeRows } from "../../src/debug/tree_rows";

const nodes: SearchNode[] = [
  { kind: "query", text: "query", turn: 1 },
  { kind: "clause", text: "left", turn: 1, parent: 0 },
  { kind: "clause", text: "right", turn: 2, parent: 0 },
  { kind: "failure", text: "fails", turn: 3, parent: 1 },
  { kind: "answer", text: "answer", turn: 4, parent: 2 },
];

function outline(folded: number[], showsFailed: boolean): string[] {
  const rows = treeRows(nodes, new Set(folded), showsFailed);
  return rows.map(({ indent, node }) => " ".repeat(indent) + node.text);
}

test("only a fork indents, and a branch stays together across its turns", () => {
  assert.deepEqual(outline([], true), ["query", " left", " fails", " right", " answer"]);
});

test("folded and failed branches are left out", () => {
  assert.deepEqual(outline([2], true), ["query", " left", " fails", " right"]);
  assert.deepEqual(outline([], false), ["query", "right", "answer"]);
});
