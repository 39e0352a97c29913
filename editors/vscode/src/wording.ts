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
  interleave: "Your miniKanren's own search, and its order of answers.",
  ednf: "Ignores the order of goals, so it can end where yours does not.",
  planned: "Sorts the goals for each call. Often quicker, in another order.",
};

export const outcomeMeanings: Record<Outcome, string> = {
  finished: "The search is finished",
  limit: "There may be more",
  diverges: "The search never ends",
  budget: "The search is not finished",
  unsupported: "Relata cannot run this",
  error: "The search stopped with an error",
};

/** Cuts a sentence at its code, which is at the odd indices: a list, or any text in backticks. */
export function splitAtCode(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { index } of text.matchAll(/(?<!\S)['(]|(?<![^\s(])`/g)) {
    const found = index < start ? undefined : (inBackticks(text, index) ?? listAt(text, index));
    if (!found) continue;
    parts.push(text.slice(start, index), found.code);
    start = found.end;
  }
  return [...parts, text.slice(start)];
}

/** For places that show plain text, where a backtick would be read as a quasiquote. */
export function withQuotedCode(text: string): string {
  let quoted = "";
  let start = 0;
  for (const { index } of text.matchAll(/(?<![^\s(])`/g)) {
    const found = index < start ? undefined : inBackticks(text, index);
    if (!found) continue;
    quoted += `${text.slice(start, index)}“${found.code}”`;
    start = found.end;
  }
  return quoted + text.slice(start);
}

/** Where the brackets from `start` are first balanced at a character that `ends`. */
function balancedEnd(text: string, start: number, ends: string): number | undefined {
  let depth = 0;
  for (let at = start; at < text.length && depth >= 0; at++) {
    const character = text.charAt(at);
    if (character === "(") depth++;
    if (character === ")") depth--;
    if (character === ends && depth === 0) return at;
  }
  return undefined;
}

/** Code may hold quasiquotes, and a quasiquote opens no code. */
function inBackticks(text: string, start: number) {
  const close = text[start] === "`" ? balancedEnd(text, start + 1, "`") : undefined;
  if (close === undefined || close === start + 1 || text[close - 1] === " ") return undefined;
  return { code: text.slice(start + 1, close), end: close + 1 };
}

function listAt(text: string, start: number) {
  const close = /^['`]?\(/.test(text.slice(start, start + 2)) && balancedEnd(text, start, ")");
  return close ? { code: text.slice(start, close + 1), end: close + 1 } : undefined;
}
