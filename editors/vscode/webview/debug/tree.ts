import type { SearchNode, SearchTree } from "../../src/debug/protocol";
import { treeRows } from "../../src/debug/tree_rows";
import type { TreeRow } from "../../src/debug/tree_rows";
import { element, send, shape } from "../dom";
import type { Child } from "../dom";
import { viewport } from "../viewport";

const rowHeight = 20;
const indentWidth = 16;
const turnWidth = 44;
const characterWidth = 7.3;

const prefixes: Record<SearchNode["kind"], string> = {
  query: "",
  call: "",
  clause: "",
  failure: "✗ ",
  answer: "✓ answer ",
};

const xOf = ({ indent }: TreeRow) => turnWidth + indent * indentWidth;
const yOf = (row: number) => (row + 0.7) * rowHeight;

function onActivate(target: Element, act: () => void): void {
  target.setAttribute("tabindex", "0");
  target.addEventListener("click", act);
  target.addEventListener("keydown", (event) => {
    if ((event as KeyboardEvent).key === "Enter") act();
  });
}

export function searchTree({ nodes, outcome, detail }: SearchTree): Child[] {
  const folded = new Set<number>();
  const turns = nodes.at(-1)?.turn ?? 1;
  const slider = element("input", { type: "range", min: 1, max: turns, "aria-label": "Turn" });
  slider.value = String(turns);
  const status = element("span", { role: "status" });
  const failedBox = element("input", { type: "checkbox", checked: "" });

  const whole = treeRows(nodes, folded, true);
  const widths = whole.map((row) => xOf(row) + (row.node.text.length + 22) * characterWidth);
  const width = Math.max(...widths);
  const height = yOf(whole.length);
  const drawing = shape("svg", { class: "search", viewBox: `0 0 ${width} ${height}` });

  const drawRow = (row: TreeRow, at: number, rows: TreeRow[]) => {
    const { node, index, size, above } = row;
    const [x, y] = [xOf(row), yOf(at)];
    const isFolded = folded.has(index);
    const dot = shape("circle", { cx: x, cy: y, r: size > 0 ? 5 : 2, id: `fold-${index}` });
    const text = `${prefixes[node.kind]}${node.text}${isFolded ? `  +${size}` : ""}`;
    const label = shape("text", { x: x + 10, y, class: "label" }, text);
    if (size > 0) {
      dot.setAttribute("role", "button");
      dot.setAttribute("aria-label", isFolded ? "Unfold" : "Fold");
      onActivate(dot, () => {
        if (!folded.delete(index)) folded.add(index);
        draw();
        document.getElementById(dot.id)?.focus({ preventScroll: true });
      });
    }
    const { location } = node;
    if (location) onActivate(label, () => send({ type: "reveal", location }));
    const turn = slider.valueAsNumber;
    const when = node.turn > turn ? "later" : node.turn === turn ? "now" : "earlier";
    const parent = rows[above ?? -1];
    const startsTurn = parent?.node.turn !== node.turn;
    return shape(
      "g",
      { class: `row ${node.kind} ${when}${isFolded ? " folded" : ""}` },
      shape("rect", { x: 0, y: y - rowHeight / 2, width, height: rowHeight }),
      startsTurn && shape("text", { x: turnWidth - 12, y, class: "turn" }, String(node.turn)),
      parent && shape("path", { d: `M${xOf(parent)} ${yOf(above ?? 0) + 5}V${y}H${x}` }),
      dot,
      label,
    );
  };
  const draw = () => {
    status.textContent = `Turn ${slider.value} of ${turns}`;
    drawing.replaceChildren(...treeRows(nodes, folded, failedBox.checked).map(drawRow));
  };
  slider.addEventListener("input", () => {
    draw();
    drawing.querySelector(".now")?.scrollIntoView({ block: "nearest", inline: "start" });
  });
  failedBox.addEventListener("change", draw);
  draw();

  const { frame, buttons } = viewport(drawing, width, height, 1);
  requestAnimationFrame(() => frame.scrollTo(0, 0));
  const isWhole = outcome === "finished" || outcome === "limit";
  const ending = isWhole ? "" : ` ${detail ?? "This is only the start of the search"}.`;
  return [
    element(
      "div",
      { class: "controls" },
      slider,
      status,
      element("label", {}, failedBox, "Failed branches"),
      ...buttons,
    ),
    frame,
    element(
      "p",
      { class: "note" },
      `The numbers give the order in which the branches take turns.${ending}`,
    ),
  ];
}
