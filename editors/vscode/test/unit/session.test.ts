import assert from "node:assert/strict";
import { test } from "node:test";

import type { Ask } from "../../src/protocol";
import { Session } from "../../src/session";

const target = { textDocument: { uri: "file:///a.scm" }, position: { line: 1, character: 0 } };
const next = { type: "turn", by: 1 } as const;

type Params = { limit?: number; timeoutMs?: number; steps: number } & typeof target;

function sessionWith(reply: (params: Params, signal?: AbortSignal) => unknown) {
  const ask = (method: string, params: Params, signal?: AbortSignal) =>
    Promise.resolve(method === "relata/queries" ? [] : reply(params, signal));
  return new Session(ask as Ask, target, "a.scm", () => undefined);
}

const numbers = (count: number) => Array.from({ length: count }, (_, index) => `${index + 1}`);

function shown({ view: { page } }: Session) {
  assert.equal(page.kind, "answers");
  return [page.answers[0], page.answers.at(-1), page.hasNext];
}

test("answers start with the query's own count, and go on a page at a time", async () => {
  const session = sessionWith(({ limit = 2 }) => ({
    answers: numbers(Math.min(limit, 40)),
    outcome: limit > 40 ? "finished" : "limit",
  }));
  await session.open("answers");
  assert.deepEqual(shown(session), ["1", "2", true]);
  await session.act(next);
  assert.deepEqual(shown(session), ["1", "20", true]);
  await session.act(next);
  assert.deepEqual(shown(session), ["21", "40", true]);
  await session.act(next);
  assert.deepEqual(shown(session), ["21", "40", false]);
  await session.act({ type: "turn", by: -1 });
  assert.deepEqual(shown(session), ["1", "20", true]);
});

test("an endless query shows a page at once, and a slow one gets its whole budget", async () => {
  const endless = sessionWith(({ timeoutMs }) => {
    assert.ok(timeoutMs);
    return { answers: numbers(500), outcome: "budget" };
  });
  await endless.open("answers");
  assert.deepEqual(shown(endless), ["1", "20", true]);

  const slow = sessionWith(({ timeoutMs }) =>
    timeoutMs ? { answers: [], outcome: "budget" } : { answers: ["1"], outcome: "finished" },
  );
  await slow.open("answers");
  assert.deepEqual(shown(slow), ["1", "1", false]);
});

test("stepping asks for more steps as it needs them, and stops at the last", async () => {
  const session = sessionWith(({ steps }) => ({
    steps: numbers(Math.min(steps + 1, 30)).map((text) => ({ text, answers: [text] })),
    outcome: steps >= 29 ? "finished" : undefined,
  }));
  await session.open("steps");
  for (let turn = 0; turn < 35; turn++) await session.act(next);
  const { page } = session.view;
  assert.equal(page.kind, "step");
  assert.deepEqual([page.index, page.hasNext, page.answers], [29, false, numbers(30)]);
});

test("stopping cancels the request, and a late reply is ignored", async () => {
  const session = sessionWith(
    (_, signal) =>
      new Promise((resolve) => {
        signal?.addEventListener("abort", () =>
          resolve({ answers: ["late"], outcome: "finished" }),
        );
      }),
  );
  const opened = session.open("answers");
  await session.act({ type: "stop" });
  await opened;
  assert.deepEqual(session.view.page, { kind: "message", text: "Stopped." });
});

test("after an edit the page is stale, and the next request goes to the new place", async () => {
  const session = sessionWith(({ position }) => ({
    answers: [`${position.line}`],
    outcome: "finished",
  }));
  await session.open("answers");
  session.edited({ ...target, position: { line: 5, character: 0 } });
  assert.ok(session.view.stale);
  await session.act({ type: "tab", tab: "answers" });
  assert.deepEqual(shown(session), ["5", "5", false]);
});

test("the server's refusal is shown", async () => {
  const session = sessionWith(() => Promise.reject(new Error("no query is here")));
  await session.open("why");
  assert.deepEqual(session.view.page, { kind: "message", text: "no query is here" });
});
