import { graphlib, layout } from "@dagrejs/dagre";

import type { Graph } from "../src/protocol";
import { element, send, shape } from "./dom";
import type { Child } from "./dom";

/** Layout time grows faster than the graph, and a larger drawing could not be read. */
const largestGraph = 600;
const longestLabel = 40;
const characterWidth = 7.3;

interface Point {
  x: number;
  y: number;
}
interface Box extends Point {
  width: number;
  height: number;
}

export function drawGraph({ title, nodes, edges }: Graph): Child[] {
  if (nodes.length === 0) return [element("p", { class: "note" }, "There is nothing to draw.")];
  if (nodes.length + edges.length > largestGraph) {
    const text = `This graph has ${nodes.length} nodes and ${edges.length} edges, too many to draw here. "relata graph" writes it for Graphviz.`;
    return [element("p", { class: "note" }, text)];
  }
  // A call graph is wide and shallow, and the panel is narrow.
  const rankdir = nodes.some(({ kind }) => kind === "goal") ? "TB" : "LR";
  // The layout fills in the size, the boxes and the routes.
  const size = { width: 0, height: 0, rankdir, nodesep: 18, ranksep: 40, marginx: 8, marginy: 8 };
  const boxes = nodes.map((node) => {
    const width = shortened(node.label).length * characterWidth + 24;
    return { node, x: 0, y: 0, width, height: 26 };
  });
  const routes = edges.map((edge) => ({ edge, points: [] as Point[] }));
  const graph = new graphlib.Graph({ multigraph: true }).setGraph(size);
  boxes.forEach((box, index) => graph.setNode(String(index), box));
  routes.forEach((route, index) => {
    graph.setEdge(String(route.edge.from), String(route.edge.to), route, String(index));
  });
  layout(graph);

  const { width, height } = size;
  const drawing = shape(
    "svg",
    { width, viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": title },
    shape("defs", {}, arrowHead("edge"), arrowHead("cycle")),
    ...routes.map(({ edge, points }) => drawEdge(points, edge.onCycle ? "cycle" : "edge")),
    ...boxes.map((box) => drawNode(box.node, box)),
  );
  // It shrinks to fit the panel, until its text would be too small to read.
  drawing.style.minWidth = `${0.7 * width}px`;
  const cyclic = edges.some((edge) => edge.onCycle);
  return [
    element("h2", {}, title),
    element("div", { class: "graph" }, drawing),
    cyclic && element("p", { class: "note" }, "Dashed edges lie on a cycle."),
  ];
}

function shortened(label: string): string {
  return label.length > longestLabel ? `${label.slice(0, longestLabel - 1)}…` : label;
}

function arrowHead(style: string): SVGElement {
  const size = { markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse" };
  const head = shape("path", { class: `head ${style}`, d: "M0 0L8 4L0 8z" });
  return shape("marker", { id: `${style}-head`, refX: 8, refY: 4, orient: "auto", ...size }, head);
}

/** A curve from the first point to the last, which the points between pull on. */
function drawEdge(points: Point[], style: string): SVGElement {
  const segments = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${x} ${y}`;
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return shape("path", { class: style, d: segments.join(""), "marker-end": `url(#${style}-head)` });
}

function drawNode({ kind, label, location }: Graph["nodes"][number], box: Box): SVGElement {
  const { x, y, width, height } = box;
  const rx = kind === "variable" ? height / 2 : 4;
  const node = shape(
    "g",
    { class: `node ${kind}`, ...(location && { tabindex: 0, role: "link" }) },
    shape("title", {}, label),
    shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx }),
    shape("text", { x, y }, shortened(label)),
  );
  if (location) {
    const reveal = () => send({ type: "reveal", location });
    node.addEventListener("click", reveal);
    node.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") reveal();
    });
  }
  return node;
}
