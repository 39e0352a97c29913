import assert from "node:assert/strict";
import { test } from "node:test";

import { changesOf } from "../../src/step_changes";
import { splitAtCode, withQuotedCode } from "../../src/wording";

test("the code in a sentence is its lists and what is in backticks, with any quasiquotes", () => {
  const marked = (text: string) => splitAtCode(text).join("|");
  assert.equal(marked("`(== x `(a ,b))` fails"), "|(== x `(a ,b))| fails");
  assert.equal(marked("(== x `(,b)) where `b` is '(1)"), "|(== x `(,b))| where |b| is |'(1)|");
  assert.equal(marked("`x` is `(,a), `y` is 'b (cut"), "|x| is |`(,a)|, |y| is 'b (cut");
});

test("in plain text, code stands in quotes and keeps its quasiquotes", () => {
  assert.equal(withQuotedCode("`x` is not in `(== y `(a ,x))`"), "“x” is not in “(== y `(a ,x))”");
  assert.equal(withQuotedCode("it is `(,a) here"), "it is `(,a) here");
});

test("a step's changes are its new goals, and its failures by cause", () => {
  const step = (conjunctions: string[][], reasons: string[] = []) => ({
    text: "",
    action: "",
    answers: [],
    conjunctions: conjunctions.map((goals) => goals.map((text) => ({ text }))),
    dropped: reasons.map((reason) => ({ text: "", reason })),
  });
  const changes = changesOf(step([["a"], ["b", "d"]], ["x", "y", "y"]), step([["a"], ["b", "c"]]));
  assert.deepEqual(changes.unchanged, [[{ text: "a", isNew: false }]]);
  assert.deepEqual(
    changes.changed.flat().map(({ isNew }) => isNew),
    [false, true],
  );
  assert.deepEqual(
    changes.dropped.map((group) => group.length),
    [2, 1],
  );
});
