import type { Dropped } from "../src/protocol";
import type { MarkedGoal } from "../src/step_changes";
import type { StepPage } from "../src/view";
import { element } from "./dom";
import type { Child } from "./dom";
import { code, controls, counted, ending, folded, link, note, pager, prose, section } from "./text";

const shownAtFirst = 3;
const shownAtOnce = 20;

export function drawStep(page: StepPage): Child[] {
  const { index, action, changed, unchanged, dropped, answers, text } = page;
  const isStart = index === 0;
  const answerItems = answers.map((answer) =>
    element("li", {}, element("div", { class: "term" }, code(answer))),
  );
  return [
    controls(...pager(isStart ? "Start" : `Step ${index}`, !isStart, page.hasNext)),
    isStart
      ? note(
          "Each box is a conjunction: one way in which the query may still succeed. A step replaces the calls with their bodies, as the ",
          code("ednf"),
          " strategy does, and marks the new goals.",
        )
      : element("p", {}, ...prose(action)),
    ending(page),
    ...section(
      "Answers so far",
      answers.length > 0 && element("ol", { class: "answers" }, ...answerItems),
    ),
    ...section(
      isStart ? "To solve" : `${counted(changed.length, "conjunction")} changed`,
      ...firstOf(changed, conjunction, shownAtFirst),
    ),
    unchanged.length > 0 &&
      folded(`${counted(unchanged.length, "conjunction")} as before`, () =>
        firstOf(unchanged, conjunction, shownAtOnce),
      ),
    ...section("Dropped, by cause", ...firstOf(dropped, droppedGroup, shownAtFirst)),
    folded("What is left of the query, as miniKanren", () => [element("pre", {}, code(text))]),
  ];
}

/** The first items, and a fold with the rest. */
function firstOf<Item>(items: Item[], draw: (item: Item) => Child, count: number): Child[] {
  const rest = items.slice(count);
  return [
    ...items.slice(0, count).map(draw),
    rest.length > 0 && folded(`${rest.length} more`, () => firstOf(rest, draw, shownAtOnce)),
  ];
}

function conjunction(goals: MarkedGoal[]): Child {
  const row = ({ text, location, isNew }: MarkedGoal) =>
    element(
      "div",
      { class: isNew ? "row new" : "row" },
      element("div", { class: "term" }, code(text)),
      link(location),
    );
  const old = goals.filter(({ isNew }) => !isNew);
  const hidesOld = old.length > shownAtFirst && old.length < goals.length;
  return element(
    "div",
    { class: "conjunction" },
    ...goals.filter(({ isNew }) => isNew || !hidesOld).map(row),
    hidesOld && folded(`${counted(old.length, "goal")} as before`, () => old.map(row)),
    goals.length === 0 && code("succeed"),
  );
}

function droppedGroup(group: Dropped[]): Child {
  const [first] = group;
  if (!first) return undefined;
  const entry = ({ text, reason }: Dropped) =>
    element(
      "div",
      {},
      element("div", { class: "term" }, code(text)),
      group.length > 1 && note(...prose(reason)),
    );
  const summary =
    group.length > 1 ? `${group.length} conjunctions fail at this goal` : "The conjunction";
  return element(
    "div",
    { class: "dropped" },
    element(
      "div",
      { class: "row" },
      element("div", {}, ...prose(first.reason)),
      link(first.location),
    ),
    folded(summary, () => firstOf(group, entry, shownAtOnce)),
  );
}
