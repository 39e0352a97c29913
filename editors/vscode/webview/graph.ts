import { graphlib, layout } from "@dagrejs/dagre";

import type { Graph } from "../src/protocol";
import { element, send, shape } from "./dom";
import type { Child } from "./dom";
import { code, controls, note, prose } from "./text";
import { viewport } from "./viewport";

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

type NodeKind = Graph["nodes"][number]["kind"];
type EdgeStyle = "edge" | "recursion" | "cycle";

type Layout = ReturnType<typeof layOut>;

function layOut({ nodes, edges }: Graph, rankdir: "TB" | "LR") {
  // The library fills in the size, the boxes and the routes.
  const size = { width: 0, height: 0, rankdir, nodesep: 12, ranksep: 28, marginx: 8, marginy: 8 };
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
  return { width: size.width, height: size.height, boxes, routes };
}

/** `scope` is the control that chooses the graph. */
export function drawGraph({ title, nodes, edges }: Graph, scope: HTMLElement): Child[] {
  if (nodes.length === 0) return [controls(scope), note("There is nothing to draw.")];
  if (nodes.length + edges.length > largestGraph) {
    const text = `This graph has ${nodes.length} nodes and ${edges.length} edges, too many to draw here. \`relata graph\` writes it for Graphviz.`;
    return [controls(scope), note(...prose(text))];
  }
  const isCalls = nodes.every(({ kind }) => kind === "relation" || kind === "query");
  // Relations that call each other are normal. Goals that wait for each other are a fault.
  const looping: EdgeStyle = isCalls ? "recursion" : "cycle";
  const graph = { title, nodes, edges };
  const [down, across] = [layOut(graph, "TB"), layOut(graph, "LR")];
  const fit = ({ width, height }: Layout) => Math.min(innerWidth / width, innerHeight / height, 1);
  const { width, height, boxes, routes } = fit(down) >= fit(across) ? down : across;
  const drawing = shape(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": title },
    shape("defs", {}, arrowHead("edge"), arrowHead(looping)),
    ...routes.map(({ edge, points }) => drawEdge(points, edge.onCycle ? looping : "edge")),
    ...boxes.map((box) => drawNode(box.node, box)),
  );
  const { frame, buttons } = viewport(drawing, width, height, 0.35);
  const kinds = new Set(nodes.map(({ kind }) => kind));
  const legend = element(
    "div",
    { class: "legend note" },
    ...[...kinds].map(nodeKey),
    edgeKey("edge", isCalls ? "calls" : "gives its value to"),
    edges.some(({ onCycle }) => onCycle) &&
      edgeKey(looping, isCalls ? "recursion" : "wait for each other"),
  );
  const subject = element("span", { role: "status" }, !isCalls && code(title));
  return [controls(scope, subject, ...buttons), legend, frame];
}

function legendKey(sample: SVGElement, meaning: string): HTMLElement {
  return element("span", {}, shape("svg", { width: 26, height: 14 }, sample), meaning);
}

function nodeKey(kind: NodeKind): HTMLElement {
  const box = shape("rect", { x: 1, y: 1, width: 24, height: 12, rx: kind === "variable" ? 6 : 2 });
  return legendKey(shape("g", { class: `node ${kind}` }, box), kind);
}

function edgeKey(style: EdgeStyle, meaning: string): HTMLElement {
  return legendKey(
    drawEdge(
      [
        { x: 0, y: 7 },
        { x: 25, y: 7 },
      ],
      style,
    ),
    meaning,
  );
}

function shortened(label: string): string {
  return label.length > longestLabel ? `${label.slice(0, longestLabel - 1)}…` : label;
}

function arrowHead(style: EdgeStyle): SVGElement {
  const size = { markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse" };
  const head = shape("path", { class: `head ${style}`, d: "M0 0L8 4L0 8z" });
  return shape("marker", { id: `${style}-head`, refX: 8, refY: 4, orient: "auto", ...size }, head);
}

/** A curve from the first point to the last, which the points between pull on. */
function drawEdge(points: Point[], style: EdgeStyle): SVGElement {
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
