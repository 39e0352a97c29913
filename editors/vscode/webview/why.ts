import type { WhyPage } from "../src/view";
import { button, element, send } from "./dom";
import type { Child } from "./dom";
import { controls, link, prose } from "./text";

export function drawWhy({ summary, notes, fixes = [], question }: WhyPage): Child[] {
  const items = notes.map(({ message, location, depth = 0 }) => {
    const item = element(
      "li",
      { class: "row" },
      element("div", {}, ...prose(message)),
      link(location),
    );
    item.style.marginLeft = `${Math.min(depth, 24) * 0.9}em`;
    return item;
  });
  const buttons = fixes.map(({ title, edit }) =>
    button(title.replaceAll("`", ""), { type: "edit", edit }),
  );
  return [
    element("p", {}, ...prose(summary)),
    element("ul", { class: "notes" }, ...items),
    buttons.length > 0 && controls(...buttons),
    controls(missingAnswerInput(question.missing)),
  ];
}

function missingAnswerInput(value = ""): HTMLElement {
  const input = element("input", {
    id: "missing",
    value,
    "aria-label": "Why not",
    placeholder: "Why not…? Type an answer that you expected",
    spellcheck: "false",
  });
  input.addEventListener("keydown", ({ key, isComposing }) => {
    const missing = input.value.trim();
    if (key === "Enter" && !isComposing)
      send({ type: "why", question: missing ? { missing } : {} });
  });
  return input;
}
