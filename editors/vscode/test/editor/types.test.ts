/** Types for terms, on the interpreter of docs/types.md. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { useWindow } from "./window";

const interpreter = readFileSync("../../docs/types/interpreter.scm", "utf8");
const mistyped = interpreter.replace("`(closure ,x ,body ,saved)", "`(closur ,x ,body ,saved)");

const code = useWindow({
  files: { "interpreter.scm": mistyped },
  settings: { "relata.hover.timeoutMs": 5000 },
});

/** Puts the cursor one letter into the first `text` of the interpreter. */
async function goInto(text: string) {
  const lines = interpreter.slice(0, interpreter.indexOf(text)).split("\n");
  await code.goTo(lines.length, (lines.at(-1)?.length ?? 0) + 2);
}

async function expectSaved(text: string) {
  await code.press("Control+s");
  await code.until(() => readFileSync(join(code.project, "interpreter.scm"), "utf8") === text);
}

async function rename(name: string) {
  await code.press("F2");
  await code.page.locator("input.rename-input").fill(name);
  await code.press("Enter");
}

test("a mistyped tag is fixed", async () => {
  await code.open("interpreter.scm");
  await code.page.locator(".squiggly-warning").waitFor();
  await goInto("closure ,x ,body ,saved");
  await code.press("Control+.");
  await code.see(".action-widget .monaco-list-row.focused", "closure");
  await code.press("Enter");
  await code.page.locator(".squiggly-warning").waitFor({ state: "detached" });
  await expectSaved(interpreter);
});

test("a relation's hover leads with its types, and has calls from the tests", async () => {
  await goInto("evalo expr");
  await code.command("Show or Focus Hover");
  await code.see(
    ".monaco-hover",
    /^\(evalo expr env value\) :.*\(closure ,symbol ,expr ,env\).*\(evalo '\(lambda x/s,
  );
  await code.pictureInBothThemes("types hover");
});

test("a tag's uses are listed by kind", async () => {
  await goInto("closure ,x ,body ,env");
  await code.command("Relata: Show Where a Tag Is Built and Matched");
  await code.see(".quick-input-list .monaco-list-row", /\(== value .*Built/s);
  await code.see(".quick-input-list .monaco-list-row", /\(evalo rator .*Matched/s);
  await code.press("ArrowDown", "Enter");
  await code.see(".statusbar-item", "Ln 19,");
});

test("a rename that would merge two tags is refused", async () => {
  await goInto("closure ,x ,body ,env");
  await rename("num");
  await code.see(".notification-list-item", "would become one with");
});

test("a tag is renamed, in expected answers too", async () => {
  await goInto("closure ,x ,body ,env");
  await rename("procedure");
  await code.see(".view-line", /\(procedure\s,x\s,body\s,saved/);
  await expectSaved(interpreter.replaceAll("closure", "procedure"));
});

test("a pattern is completed with its fields", async () => {
  await code.press("Control+End");
  await code.page.keyboard.type("(run* (q) (evalo '(ap", { delay: 100 });
  await code.see(".suggest-widget .monaco-list-row.focused", "(app ,rator ,rand)");
  assert.equal(await code.page.locator(".suggest-widget .codicon-symbol-snippet").count(), 0);
  await code.press("Tab");
  await code.see(".view-line", /\(evalo\s'\(app\srator\srand\)\)\)/);
});
