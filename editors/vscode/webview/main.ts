/** The panel. It draws each view that the extension sends. */
import type { PanelMessage, Tab, View } from "../src/view";
import { drawAnswers, strategyChoice } from "./answers";
import { button, choice, element, send } from "./dom";
import type { Child } from "./dom";
import { drawGraph } from "./graph";
import { QueryInput } from "./query_input";
import { drawStep } from "./steps";
import { code, controls, note, prose } from "./text";
import { drawWhy } from "./why";

const tabs: [Tab, string][] = [
  ["answers", "Answers"],
  ["steps", "Steps"],
  ["why", "Why"],
  ["graph", "Graph"],
];
const graphScopes = { cursor: "Values at the cursor", file: "Calls in this file" };

const input = new QueryInput();
const heading = element("div", {});
const main = element("main", {});
document.body.append(element("header", {}, input.element, heading), main);

function headingOf({ title, tab: current, busy, pinned }: View): Child[] {
  const tabButtons = tabs.map(([tab, label]) =>
    button(label, { type: "tab", tab }, { role: "tab", "aria-selected": String(tab === current) }),
  );
  const control = { id: "control", class: "link" };
  const pin = { id: "pin", class: "link", title: "A pinned panel does not follow the cursor" };
  return [
    element("h1", { title }, title),
    element(
      "nav",
      {},
      element("div", { role: "tablist" }, ...tabButtons),
      busy && element("span", { class: "note late" }, "Running…"),
      busy
        ? button("Stop", { type: "stop" }, control)
        : button("Run again", { type: "refresh" }, control),
      button(pinned ? "Unpin" : "Pin", { type: "pin", pinned: !pinned }, pin),
    ),
  ];
}

function pageOf(view: View): Child[] {
  const { page } = view;
  switch (page.kind) {
    case "answers":
      return [strategyChoice(view), ...drawAnswers(page, view)];
    case "step":
      return drawStep(page);
    case "why":
      return drawWhy(page);
    case "graph":
      return drawGraph(page, graphScope(view));
    case "message":
      return [
        view.tab === "answers" && view.strategy !== "interleave" && strategyChoice(view),
        view.tab === "graph" && controls(graphScope(view)),
        note(...prose(page.text)),
      ];
  }
}

function graphScope({ wholeFile }: View): HTMLElement {
  return choice("Graph", graphScopes, wholeFile ? "file" : "cursor", (to) => ({
    type: "scope",
    wholeFile: to === "file",
  }));
}

let drawnPage = "";

function draw(view: View): void {
  const focused = document.hasFocus() ? document.activeElement?.id : undefined;
  heading.replaceChildren(element("div", {}, ...headingOf(view)));
  // A page that has not changed keeps its open folds, its zoom and its selection.
  const page = JSON.stringify({
    ...view,
    title: "",
    pinned: false,
    busy: view.busy && view.tab === "answers",
  });
  if (page !== drawnPage) main.replaceChildren(element("div", {}, ...pageOf(view)));
  drawnPage = page;
  main.ariaBusy = String(view.busy);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** How many characters fit beside an answer's number. */
function columns(): number {
  const ruler = main.appendChild(code("0".repeat(10)));
  const count = Math.floor((10 * main.clientWidth) / ruler.getBoundingClientRect().width) - 10;
  ruler.remove();
  return count > 30 ? count : 30;
}

window.addEventListener("message", ({ data }: MessageEvent<PanelMessage>) => {
  if (data.type === "focus") {
    input.element.focus();
  } else {
    input.history = data.history;
    draw(data.view);
  }
});
window.addEventListener("resize", () => send({ type: "resize", columns: columns() }));

send({ type: "ready", columns: columns() });
