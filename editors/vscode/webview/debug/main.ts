/** The search panel. Tabs, folds and the chosen turn are its own; the data is the extension's. */
import type { Profile, SearchTab, SearchView } from "../../src/debug/protocol";
import { button, element, send } from "../dom";
import type { Child } from "../dom";
import { searchTree } from "./tree";

const tabs: [SearchTab, string][] = [
  ["profile", "Profile"],
  ["tree", "Search tree"],
];

function profileTable({ summary, inexact, rows, steps }: Profile): Child[] {
  const headings = ["", "Steps", "Calls", "Failures", "Answers"];
  const lines = rows.map((row) => {
    const name = row.clause ? `clause ${row.clause}` : row.relation;
    const { location } = row;
    const share = row.steps / Math.max(steps, 1);
    const counts = [row.calls, row.failures, row.answers];
    return element(
      "tr",
      { class: row.clause ? "clause" : "relation" },
      element(
        "th",
        { scope: "row" },
        location ? button(name, { type: "reveal", location }, { class: "link", id: "" }) : name,
      ),
      element("td", {}, `${(100 * share).toFixed(1)}% `, element("progress", { value: share })),
      ...counts.map((count) => element("td", {}, count.toLocaleString())),
    );
  });
  return [
    element("p", {}, summary),
    inexact && element("p", { class: "note" }, inexact),
    element(
      "table",
      { class: "profile" },
      element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text))),
      ...lines,
    ),
  ];
}

function draw(view: SearchView): void {
  const { tab: current, message, profile, tree } = view;
  const tabButtons = tabs.map(([tab, label]) => {
    const made = element(
      "button",
      { role: "tab", "aria-selected": String(tab === current) },
      label,
    );
    made.addEventListener("click", () => draw({ ...view, tab }));
    return made;
  });
  const page =
    profile && tree
      ? current === "profile"
        ? profileTable(profile)
        : searchTree(tree)
      : [element("p", { class: "note" }, message)];
  document.body.replaceChildren(
    element(
      "header",
      {},
      element("h1", {}, tree?.nodes[0]?.text),
      element("nav", {}, element("div", { role: "tablist" }, ...tabButtons)),
    ),
    element("main", {}, ...page),
  );
}

window.addEventListener("message", ({ data }: MessageEvent<SearchView>) => draw(data));
send({ type: "ready", columns: 0 });
