import assert from "node:assert/strict";
import { test } from "node:test";

import type { Ask } from "../../src/protocol";
import { Session } from "../../src/session";

const target = { textDocument: { uri: "file:///a.scm" }, position: { line: 1, character: 0 } };
const next = { type: "turn", by: 1 } as const;

type Params = {
  limit?: number;
  atMost?: number;
  timeoutMs: number;
  steps: number;
  unasked?: boolean;
} & typeof target;

function sessionWith(
  reply: (params: Params, signal?: AbortSignal) => unknown,
  onChange = () => {},
) {
  const ask = (_: string, params: Params, signal?: AbortSignal) =>
    Promise.resolve(reply(params, signal));
  return new Session({ ask: ask as Ask, patienceMs: () => 10_000, onChange });
}

const numbers = (count: number) => Array.from({ length: count }, (_, index) => `${index + 1}`);

/** An endless query whose answers come after these times. */
const answersAt = (times: number[]) => (params: Params) => {
  const limit = params.limit ?? params.atMost ?? Infinity;
  const found = times.filter((time) => time <= params.timeoutMs).length;
  return { answers: numbers(Math.min(found, limit)), outcome: found >= limit ? "limit" : "budget" };
};

function shown({ view: { page } }: Session) {
  assert.equal(page.kind, "answers");
  return [page.answers[0], page.answers.at(-1), page.hasNext];
}

test("answers start with the query's own count, and go on a page at a time", async () => {
  const session = sessionWith(({ limit = 2 }) => ({
    answers: numbers(Math.min(limit, 40)),
    outcome: limit > 40 ? "finished" : "limit",
  }));
  await session.show(target, "");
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

test("quick answers show while slow ones are sought, and paging goes past the time limit", async () => {
  const whileBusy = new Set<number>();
  const session: Session = sessionWith(answersAt([1, 2, 3, 1000, 30_000]), () => {
    const { busy, page } = session.view;
    if (busy && page.kind === "answers") whileBusy.add(page.total);
  });
  await session.show(target, "");
  assert.deepEqual([...whileBusy], [3, 4]);
  assert.deepEqual(shown(session), ["1", "4", true]);
  await session.act(next);
  assert.deepEqual(shown(session), ["1", "4", true]);
  await session.act(next);
  assert.deepEqual(shown(session), ["1", "5", true]);
});

test("a search that the user did not ask for is brief, and says so", async () => {
  const asked: Params[] = [];
  const session = sessionWith((params) => (asked.push(params), answersAt([1, 5000])(params)));
  await session.show(target, "", { unasked: true });
  assert.deepEqual(shown(session), ["1", "1", true]);
  assert.ok(asked.every(({ unasked }) => unasked));
  await session.act(next);
  assert.deepEqual(shown(session), ["1", "2", true]);
  assert.equal(asked.at(-1)?.unasked, undefined);
});

test("stepping asks for more steps as it needs them, and stops at the last", async () => {
  const session = sessionWith(({ steps }) => ({
    steps: numbers(Math.min(steps + 1, 30)).map((text) => ({
      text,
      answers: [text],
      conjunctions: [],
      dropped: [],
    })),
    outcome: steps >= 29 ? "finished" : undefined,
  }));
  await session.show(target, "", { tab: "steps" });
  for (let turn = 0; turn < 35; turn++) await session.act(next);
  const { page } = session.view;
  assert.equal(page.kind, "step");
  assert.deepEqual([page.index, page.hasNext, page.answers], [29, false, numbers(30)]);
});

test("stopping keeps the answers so far, and a late reply is ignored", async () => {
  const session: Session = sessionWith(({ timeoutMs }) => {
    if (timeoutMs < 1000) return { answers: ["1"], outcome: "budget" };
    void session.act({ type: "stop" });
    return { answers: ["1", "late"], outcome: "finished" };
  });
  await session.show(target, "");
  assert.deepEqual(shown(session), ["1", "1", true]);
  assert.ok(!session.view.busy);
});

test("after an edit the old page stays until the new one is known", async () => {
  const session = sessionWith(({ position }) => ({
    answers: [`${position.line}`],
    outcome: "finished",
  }));
  await session.show(target, "");
  const renewed = session.renew({ ...target, position: { line: 5, character: 0 } }, "", {});
  assert.deepEqual(shown(session), ["1", "1", false]);
  await renewed;
  assert.deepEqual(shown(session), ["5", "5", false]);
});

test("the server's refusal is shown", async () => {
  const session = sessionWith(() => Promise.reject(new Error("no query is here")));
  await session.show(target, "", { tab: "why" });
  assert.deepEqual(session.view.page, { kind: "message", text: "no query is here" });
});
