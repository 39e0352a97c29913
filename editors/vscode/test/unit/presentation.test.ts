import assert from "node:assert/strict";
import { test } from "node:test";

import { changesOf } from "../../src/step_changes";
import { splitAtCode } from "../../src/wording";

test("code in a sentence may hold a quasiquote, and a quasiquote alone is no code", () => {
  assert.deepEqual(splitAtCode("`(== x `(a ,b))` fails"), ["", "(== x `(a ,b))", " fails"]);
  assert.deepEqual(splitAtCode("(== x `(,b)) where `b` is `(1)"), [
    "(== x `(,b)) where ",
    "b",
    " is `(1)",
  ]);
  assert.deepEqual(splitAtCode("`x` is `(,a), `y` too"), ["", "x", " is `(,a), ", "y", " too"]);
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
