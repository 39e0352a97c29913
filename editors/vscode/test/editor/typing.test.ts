/** Types programs key by key, with every setting that bears on typing at its default. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { useWindow } from "./window";

const code = useWindow({
  files: { "lists.scm": "", "sums.scm": "", "snippet.scm": "(run* (q) (== q 1))\n" },
  // code-server, unlike VS Code on a desktop, saves by itself.
  settings: { "files.autoSave": "off" },
});

/** Long enough for suggestions to open, and for a new line to be indented. */
const pauseMs = 700;

/** Types all but the indentation, and pauses at the end of each word and line. */
async function typeProgram(program: string) {
  const { page } = code;
  for (const [index, line] of program.split("\n").entries()) {
    if (index > 0) await code.press("Enter");
    const column = line.length - line.trimStart().length + 1;
    await code.see(".statusbar-item", new RegExp(`Ln ${index + 1}, Col ${column}\\s*$`));
    await page.locator(".parameter-hints-widget.visible").waitFor({ state: "hidden" });
    assert.equal(await page.locator(".unexpected-closing-bracket").count(), 0, `before ${line}`);
    for (const word of line.trimStart().split(/(?=[ )])/)) {
      await page.keyboard.type(word, { delay: 30 });
      if (/[a-z]{2}$/.test(word)) await page.waitForTimeout(pauseMs);
    }
  }
}

async function savedText(name: string) {
  await code.press("Control+s");
  await code.page.locator(".tab.active:not(.dirty)").waitFor();
  return readFileSync(join(code.project, name), "utf8");
}

test("appendo comes out as it was typed", async () => {
  const program = `(defrel (appendo l s out)
  (conde
    ((== l '()) (== s out))
    ((fresh (a d res)
       (== \`(,a . ,d) l)
       (== \`(,a . ,res) out)
       (appendo d s res)))))`;
  await code.open("snippet.scm");
  await code.see(".statusbar-item", "Relata: faster-minikanren");
  await code.open("lists.scm");
  await typeProgram(program);
  assert.equal(await savedText("lists.scm"), program);
});

test("so does a relation with a new name", async () => {
  const program = `(define addo
  (lambda (n m sum)
    (conde
      [(== n 'z) (== m sum)]
      [(fresh (less part)
         (== n \`(s ,less))
         (== sum \`(s ,part))
         (addo less m part))])))`;
  await code.open("sums.scm");
  await typeProgram(program);
  assert.equal(await savedText("sums.scm"), program);
});

const suggestions = () => code.page.locator(".suggest-widget.visible");

test("with suggestions open, Enter is a new line and Tab takes one", async () => {
  await code.open("snippet.scm");
  await code.see(".monaco-editor.focused .view-line", "run*");
  await code.see(".statusbar-item", "Relata: faster-minikanren");
  await code.press("Control+End");
  await code.page.keyboard.type("(run* (q) (conde", { delay: 100 });
  await suggestions().waitFor();
  await code.press("Enter");
  await code.see(".statusbar-item", "Ln 3, Col 13");
  await code.page.keyboard.type("((appen", { delay: 100 });
  await code.see(".suggest-widget .monaco-list-row.focused", "append");
  await code.pictureInBothThemes("suggestions");
  await code.page.keyboard.type("do");
  await code.see(".suggest-widget .monaco-list-row.focused", "appendo");
  await code.press("Backspace", "Backspace", "Tab");
  assert.match(await savedText("snippet.scm"), /\(conde\n {12}\(\(appendo?\)\)\)\)$/);
});

test("nothing is suggested for a new name, not even the words of other files", async () => {
  await code.press("Control+End", "Enter");
  await code.see(".statusbar-item", /Col 1\s*$/);
  await code.page.keyboard.type("(define app", { delay: 100 });
  await code.page.waitForTimeout(4 * pauseMs);
  assert.equal(await suggestions().count(), 0);
});

test("a snippet uses the brackets that are there", async () => {
  await code.press("Control+End", "Enter");
  await code.see(".statusbar-item", /Col 1\s*$/);
  await code.page.keyboard.type("(defrel-l", { delay: 100 });
  await code.see(".suggest-widget .monaco-list-row.focused", "defrel-list");
  await code.press("Tab", "Escape");
  assert.match(await savedText("snippet.scm"), /\n\(defrel \(name items\)\n[^]*\(name rest\){5}$/);
});
