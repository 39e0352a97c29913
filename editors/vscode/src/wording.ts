/** The protocol's terms in the user's words. */
import type { Dialect, Engine, Outcome, Strategy } from "./protocol";

export const dialectTitles: Record<Dialect, string> = {
  faster: "faster-minikanren",
  trs2: "Reasoned Schemer, 2nd ed.",
  trs1: "Reasoned Schemer, 1st ed.",
};

export const engineMeanings: Record<Engine, string> = {
  native: "Relata's own solver",
  imported: "the miniKanren that this file imports",
  external: "your installed Scheme",
};

export const strategyMeanings: Record<Strategy, string> = {
  interleave: "Searches as your miniKanren does, and finds the same answers in the same order.",
  ednf: "Ignores the order of the goals and gives each clause its turn, so it can end where your miniKanren does not.",
  planned:
    "Sorts each relation's goals by what is known at the call. Usually the quickest; answers come in another order.",
};

export const outcomeMeanings: Record<Outcome, string> = {
  finished: "The search is finished",
  limit: "There may be more",
  diverges: "The search never ends",
  budget: "The search is not finished",
  unsupported: "Relata cannot run this",
  error: "The search stopped with an error",
};

/** Cuts a sentence at the code in its backticks, which is at the odd indices. */
export function splitAtCode(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = text.indexOf("`"); at >= 0; at = text.indexOf("`", at + 1)) {
    const end = /[\s(]/.test(text[at - 1] ?? " ") ? closingBacktick(text, at) : undefined;
    if (end === undefined) continue;
    parts.push(text.slice(start, at), text.slice(at + 1, end));
    at = end;
    start = end + 1;
  }
  return [...parts, text.slice(start)];
}

/** Code may hold quasiquotes, and a quasiquote in a sentence opens no code. */
function closingBacktick(text: string, open: number): number | undefined {
  let depth = 0;
  for (let at = open + 1; at < text.length && depth >= 0; at++) {
    const character = text.charAt(at);
    if ("([".includes(character)) depth++;
    if (")]".includes(character)) depth--;
    if (character === "`" && depth === 0 && at > open + 1)
      return text[at - 1] === " " ? undefined : at;
  }
  return undefined;
}
