/** The pieces that all pages are made of. */
import type { Location, Outcome } from "../src/protocol";
import { outcomeMeanings, splitAtCode } from "../src/wording";
import { button, element } from "./dom";
import type { Child } from "./dom";

const longestText = 20_000;
export const reifiedVariable = /(?<![^\s(',])(_\.?\d+)(?![^\s),])/;

/** Text with its unbound variables picked out. */
export function withVariables(text: string): Child[] {
  const parts = text.slice(0, longestText).split(reifiedVariable);
  const rest = text.length - longestText;
  return [
    ...parts.map((part, index) => (index % 2 === 1 ? element("var", {}, part) : part)),
    rest > 0 && element("span", { class: "note" }, ` and ${rest} more characters`),
  ];
}

export function code(text: string): HTMLElement {
  return element("code", {}, ...withVariables(text));
}

/** A sentence from the server, which has its code in backticks. */
export function prose(text: string): Child[] {
  return splitAtCode(text).map((part, index) => (index % 2 === 1 ? code(part) : part));
}

export function note(...children: Child[]): HTMLElement {
  return element("p", { class: "note" }, ...children);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function section(heading: string, ...children: Child[]): Child[] {
  return children.some(Boolean) ? [element("h2", {}, heading), ...children] : [];
}

/** Its contents are made when it is first opened. */
export function folded(summary: string, contents: () => Child[]): HTMLElement {
  const details = element("details", {}, element("summary", {}, summary));
  const fill = () => details.append(element("div", {}, ...contents()));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

export function link(location?: Location): Child {
  if (!location) return undefined;
  const file = decodeURIComponent(location.uri.slice(location.uri.lastIndexOf("/") + 1));
  const label = `${file}:${location.range.start.line + 1}`;
  return button(label, { type: "reveal", location }, { id: "", class: "link place" });
}

export function controls(...children: Child[]): HTMLElement {
  return element("div", { class: "controls" }, ...children);
}

export function pager(
  label: string,
  hasPrevious: boolean,
  hasNext: boolean,
  next = "Next",
): Child[] {
  const turn = (text: string, id: string, by: 1 | -1, enabled: boolean) =>
    button(text, { type: "turn", by }, enabled ? { id } : { id, disabled: "" });
  return [
    turn("Previous", "previous", -1, hasPrevious),
    turn(next, "next", 1, hasNext),
    element("span", { class: "note", role: "status" }, label),
  ];
}

export function ending(result: { outcome?: Outcome; detail?: string; location?: Location }): Child {
  const { outcome, detail, location } = result;
  if (!outcome) return undefined;
  const isCalm = outcome === "finished" || outcome === "limit" || outcome === "budget";
  const text = `${outcomeMeanings[outcome]}${detail ? `: ${detail}` : ""}`.replace(/\.?$/, ".");
  const place = outcome !== "budget" && detail && link(location);
  return element("p", { class: isCalm ? "note" : "problem" }, ...prose(text), place);
}
