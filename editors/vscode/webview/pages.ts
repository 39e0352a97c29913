import { strategies } from "../src/protocol";
import type { Location, Outcome, WhyResult } from "../src/protocol";
import type { AnswersPage, StepPage, View } from "../src/view";
import { button, choice, element } from "./dom";
import type { Child } from "./dom";
import { drawGraph } from "./graph";

const longestText = 20_000;

const outcomes: Record<Outcome, string> = {
  finished: "The search is finished",
  limit: "There may be more",
  diverges: "The search never ends",
  budget: "Stopped at the budget",
  unsupported: "Not supported",
  error: "Error",
};

/** The controls of the view's tab, and then its page. */
export function pageOf({ page, tab, strategy, wholeFile }: View): Child[] {
  const controls: Child[] = [];
  if (page.kind === "answers") controls.push(...answersPager(page));
  if (page.kind === "step") {
    controls.push(
      ...pager(
        page.index === 0 ? "Normal form" : `Step ${page.index}`,
        page.index > 0,
        page.hasNext,
      ),
    );
  }
  if (tab === "answers") {
    controls.push(
      choice("Strategy", strategies, strategy, (to) => ({ type: "strategy", strategy: to })),
    );
  }
  if (tab === "graph") {
    const scopes = ["Dependencies here", "Calls in this file"] as const;
    const chosen = wholeFile ? scopes[1] : scopes[0];
    controls.push(
      choice("Graph", scopes, chosen, (to) => ({ type: "scope", wholeFile: to === scopes[1] })),
    );
  }
  return [
    controls.length > 0 && element("div", { class: "controls" }, ...controls),
    ...contents(page),
  ];
}

function contents(page: View["page"]): Child[] {
  switch (page.kind) {
    case "answers":
      return [
        answerList(page.answers, page.before),
        page.before + page.answers.length === page.total && outcomeOf(page),
        page.inexact && element("p", { class: "problem" }, page.inexact),
        ...section("Output", page.output && element("pre", {}, page.output)),
      ];
    case "step":
      return stepContents(page);
    case "why":
      return whyContents(page);
    case "graph":
      return drawGraph(page);
    case "message":
      return [element("p", { class: "note" }, page.text)];
  }
}

function pager(label: string, hasPrevious: boolean, hasNext: boolean, next = "Next"): Child[] {
  const turn = (text: string, id: string, by: 1 | -1, enabled: boolean) =>
    button(text, { type: "turn", by }, enabled ? { id } : { id, disabled: "" });
  return [
    turn("Previous", "previous", -1, hasPrevious),
    turn(next, "next", 1, hasNext),
    element("span", { class: "note", role: "status" }, label),
  ];
}

function answersPager({ answers, before, total, outcome, hasNext }: AnswersPage): Child[] {
  const last = before + answers.length;
  const known = outcome === "finished" ? `${total}` : `${total} so far`;
  const label = total === 0 ? "No answers" : `${before + 1} to ${last} of ${known}`;
  return pager(label, before > 0, hasNext, hasNext && last === total ? "More" : "Next");
}

function section(heading: string, ...children: Child[]): Child[] {
  return children.some(Boolean) ? [element("h2", {}, heading), ...children] : [];
}

/** Scheme text, with its unbound variables picked out. */
function code(text: string): HTMLElement {
  const parts = text.slice(0, longestText).split(/(?<![^\s(])(_\.?\d+)(?![^\s)])/);
  const rest = text.length - longestText;
  return element(
    "code",
    {},
    ...parts.map((part, index) => (index % 2 === 1 ? element("var", {}, part) : part)),
    rest > 0 && element("span", { class: "note" }, ` and ${rest} more characters`),
  );
}

function answerList(answers: string[], before: number): Child {
  const items = answers.map((answer) => element("li", {}, code(answer)));
  return items.length > 0 && element("ol", { class: "answers", start: before + 1 }, ...items);
}

function link(location?: Location): Child {
  if (!location) return undefined;
  const file = decodeURIComponent(location.uri.slice(location.uri.lastIndexOf("/") + 1));
  const label = `${file}:${location.range.start.line + 1}`;
  return button(label, { type: "reveal", location }, { id: "", class: "link" });
}

function outcomeOf(result: { outcome?: Outcome; detail?: string; location?: Location }): Child {
  const { outcome, detail, location } = result;
  if (!outcome) return undefined;
  const style = outcome === "finished" || outcome === "limit" ? "note" : "problem";
  const text = detail ? `${outcomes[outcome]}: ${detail}` : `${outcomes[outcome]}.`;
  return element("p", { class: style }, text, detail && link(location));
}

function stepContents(page: StepPage): Child[] {
  const { action, text, dropped } = page.step;
  const reasons = dropped.flatMap((each) => [
    element("pre", { class: "dropped" }, code(each.text)),
    element("p", { class: "note" }, each.reason),
  ]);
  return [
    element("p", {}, action),
    element("pre", {}, code(text)),
    ...section("Dropped in this step", ...reasons),
    ...section("Answers so far", answerList(page.answers, 0)),
    outcomeOf(page),
  ];
}

function whyContents({ summary, notes }: WhyResult): Child[] {
  const items = notes.map(({ message, location }) => element("li", {}, message, link(location)));
  return [element("p", {}, summary), element("ul", { class: "notes" }, ...items)];
}
