import type { SearchNode } from "./protocol";

export interface TreeRow {
  index: number;
  node: SearchNode;
  indent: number;
  /** The row of its parent. */
  above?: number;
  /** How many nodes lie below it. */
  size: number;
}

/**
 * One row a node. A branch runs straight down, and only a fork indents what follows it. Without
 * `showsFailed`, the branches that have failed altogether are left out.
 */
export function treeRows(
  nodes: SearchNode[],
  folded: Set<number>,
  showsFailed: boolean,
): TreeRow[] {
  const entries = nodes.map((node, index) => ({ node, index, size: 0, children: [] as number[] }));
  const failed = new Set<number>();
  for (const entry of entries.toReversed()) {
    const { node, index, children } = entry;
    if (node.kind === "failure" || (children.length > 0 && children.every((at) => failed.has(at))))
      failed.add(index);
    const parent = entries[node.parent ?? -1];
    if (!parent) continue;
    parent.children.push(index);
    parent.size += 1 + entry.size;
  }
  const rows: TreeRow[] = [];
  const waiting: Pick<TreeRow, "index" | "indent" | "above">[] = [{ index: 0, indent: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const entry = entries[next.index];
    if (!entry) break;
    rows.push({ ...next, node: entry.node, size: entry.size });
    if (folded.has(next.index)) continue;
    const shown = entry.children.filter((index) => showsFailed || !failed.has(index));
    const indent = next.indent + (shown.length > 1 ? 1 : 0);
    waiting.push(...shown.map((index) => ({ index, indent, above: rows.length - 1 })));
  }
  return rows;
}
