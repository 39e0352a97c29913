/** The panel. It keeps no state: it draws each view that the extension sends. */
import type { Tab, View } from "../src/view";
import { button, element, send } from "./dom";
import { pageOf } from "./pages";

const tabs: [Tab, string][] = [
  ["answers", "Answers"],
  ["steps", "Steps"],
  ["why", "Why"],
  ["graph", "Graph"],
];

function header({ title, tab: current, busy, stale }: View): HTMLElement {
  const tabButtons = tabs.map(([tab, label]) =>
    button(label, { type: "tab", tab }, { role: "tab", "aria-selected": String(tab === current) }),
  );
  const control = { id: "control", class: "link" };
  return element(
    "header",
    {},
    element("h1", { title }, title),
    element(
      "nav",
      {},
      element("div", { role: "tablist" }, ...tabButtons),
      busy && element("span", { class: "note" }, "Running…"),
      stale && element("span", { class: "problem" }, "The file has changed."),
      busy
        ? button("Stop", { type: "stop" }, control)
        : button("Refresh", { type: "refresh" }, control),
    ),
  );
}

window.addEventListener("message", ({ data: view }: MessageEvent<View>) => {
  const focused = document.hasFocus() ? document.activeElement?.id : undefined;
  const main = element("main", { "aria-busy": String(view.busy) }, ...pageOf(view));
  document.body.replaceChildren(header(view), main);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
});

send({ type: "ready" });
