import type { LaidOutAnswer, Strategy } from "../src/protocol";
import type { AnswersPage, Notation, View } from "../src/view";
import { engineMeanings, strategyMeanings } from "../src/wording";
import { button, choice, element } from "./dom";
import type { Child } from "./dom";
import {
  code,
  controls,
  counted,
  ending,
  note,
  pager,
  prose,
  reifiedVariable,
  section,
  withVariables,
} from "./text";

const widestColumns = 44;

const strategyLabels: Record<Strategy, string> = {
  interleave: "interleave",
  ednf: "ednf",
  planned: "planned",
};

const notationLabels: Record<Notation, string> = {
  terms: "By variable",
  numbers: "As numbers",
  printed: "As printed",
};

export function strategyChoice({ strategy }: View): HTMLElement {
  const select = choice("Strategy", strategyLabels, strategy, (to) => ({
    type: "strategy",
    strategy: to,
  }));
  for (const option of select.options) option.title = strategyMeanings[option.value as Strategy];
  return element(
    "div",
    { class: "strategy" },
    select,
    element("span", { class: "note" }, strategyMeanings[strategy]),
  );
}

export function drawAnswers(page: AnswersPage, { notation, strategy, busy }: View): Child[] {
  const { answers, laidOut, before, asTest, engine, inexact, output } = page;
  const widths = columnWidths(laidOut ?? [], notation);
  const items = answers.map((answer, index) => {
    const parts = notation === "printed" ? undefined : laidOut?.[index];
    const question = { answer: before + index + 1 };
    const explain = { id: "", class: "link why", title: "Which clauses gave this answer" };
    return element(
      "li",
      {},
      // Explanations number the answers as the dialect's own search does.
      strategy === "interleave" && button("why", { type: "why", question }, explain),
      ...(parts
        ? answerParts(parts, notation, widths)
        : [element("div", { class: "term" }, code(answer))]),
    );
  });
  const unknown = reifiedVariable.exec(answers.join(" "))?.[0];
  const isLastPage = before + answers.length === page.total;
  return [
    controls(
      ...answersPager(page, busy),
      items.length > 0 &&
        choice("Show answers", notationLabels, notation, (to) => ({
          type: "notation",
          notation: to,
        })),
      asTest && button("Copy as test", { type: "copy", text: asTest }),
    ),
    items.length > 0 && element("ol", { class: "answers", start: before + 1 }, ...items),
    isLastPage && (busy ? note("Still searching…") : ending(page)),
    unknown && note(code(unknown), " and the like stand for any value."),
    engine && engine !== "native" && note(`Found by ${engineMeanings[engine]}.`),
    inexact && element("p", { class: "problem" }, ...prose(inexact)),
    ...section("Output", output && element("pre", {}, output)),
  ];
}

function answersPager(
  { answers, before, total, outcome, hasNext }: AnswersPage,
  busy: boolean,
): Child[] {
  const last = before + answers.length;
  const whole = total === 0 ? "No answers" : counted(total, "answer");
  const label = answers.length === total ? whole : `${before + 1} to ${last} of ${total}`;
  const mayGrow = outcome === "limit" || outcome === "budget";
  const further = outcome === "budget" ? "Keep searching" : "More";
  const next = hasNext && last === total ? further : "Next";
  return pager(mayGrow ? `${label} so far` : label, before > 0, hasNext && !busy, next);
}

function textOf(
  { text, withNumbers }: LaidOutAnswer["values"][number],
  notation: Notation,
): string {
  return (notation === "numbers" ? withNumbers : undefined) ?? text;
}

/** Lines up the values of each variable, while all of them are short. */
function columnWidths(answers: LaidOutAnswer[], notation: Notation): number[] {
  const widths: number[] = [];
  for (const { values } of answers) {
    values.forEach(
      (value, at) => (widths[at] = Math.max(widths[at] ?? 0, textOf(value, notation).length)),
    );
  }
  return widths.reduce((sum, width) => sum + width, 0) <= widestColumns ? widths : [];
}

function answerParts(
  { values, constraints }: LaidOutAnswer,
  notation: Notation,
  widths: number[],
): Child[] {
  const shown = values.map((value, at) => {
    const term = code(textOf(value, notation));
    term.style.minWidth = `${widths[at] ?? 0}ch`;
    const name = value.variable && element("span", { class: "name" }, `${value.variable} = `);
    return element("div", { class: "value" }, name, term);
  });
  const phrases = constraints.map((phrase) => element("span", {}, ...withVariables(phrase)));
  return [
    element("div", { class: "values" }, ...shown),
    phrases.length > 0 && element("div", { class: "constraints" }, "where", ...phrases),
  ];
}
