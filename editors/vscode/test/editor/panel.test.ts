/** The panel and the hovers, on a small file and on a relational interpreter. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { useWindow } from "./window";

const interpreter = readFileSync("../../tests/bench/workloads/quines.scm", "utf8").replace(
  /^\(run [^]*/m,
  "(run* (q) (valueo q '() q))\n",
);
const lineOf = (text: string) =>
  interpreter.split("\n").findIndex((line) => line.includes(text)) + 1;

/** Each answer takes four times as long as the last, so on any machine one of them is slow. */
const slowing = `(defrel (waito left delay q)
  (fresh ()
    (if (> left 0)
        (waito (- left 1) delay q)
        (conde ((== q delay)) ((waito (* delay 4) (* delay 4) q))))))
(run* (q) (waito 1 1 q))
`;

const code = useWindow({
  files: {
    "lists.scm": readFileSync("media/walkthrough/example.scm", "utf8"),
    "interpreter.scm": interpreter,
    "slowing.scm": slowing,
  },
  settings: {
    "files.autoSave": "off",
    "relata.hover.timeoutMs": 4000,
    "relata.run.timeoutMs": 3000,
  },
});

const status = (text: string | RegExp) => code.seeInPanel("[role=status]", text);
const idle = () => code.panel.locator("main[aria-busy=false]").waitFor();

async function hover(line: number, column: number, text: string | RegExp) {
  await code.goTo(line, column);
  await code.press("Control+k", "Control+i");
  await code.see(".monaco-hover", text);
}

async function ask(query: string) {
  await code.panel.getByLabel("Query", { exact: true }).fill(query);
  await code.press("Enter");
  await code.seeInPanel("h1", query);
}

test("a key runs the query, and answers have its variables' names", async () => {
  await code.open("lists.scm");
  await code.see(".statusbar-item", "Relata: faster-minikanren · native");
  await code.goTo(11, 3);
  await code.press("Control+Enter");
  await status("5 answers");
  await code.seeInPanel(".answers li", "x = (a cup)y = (of tea)");
  await hover(2, 12, /These calls succeed.*Given whole, it finds front and back/s);
  await code.pictureInBothThemes("small answers");
});

test("the panel follows the cursor, unless it is pinned", async () => {
  await code.goTo(14, 3);
  await code.seeInPanel("h1", "milk");
  await status("No answers");
  await code.clickInPanel("Pin");
  await code.goTo(11, 3);
  await code.page.waitForTimeout(1500);
  await code.seeInPanel("h1", "milk");
  await code.clickInPanel("Unpin");
});

test("it explains", async () => {
  await code.clickInPanel("Why");
  await code.seeInPanel(".notes code", "milk");
  assert.doesNotMatch(await code.panel.locator("main").innerText(), /`[a-z]+`/);
  await hover(14, 3, "No answers");
  await code.pictureInBothThemes("small why");
  await code.press("Escape");
  await code.clickInPanel("Answers");
});

test("it keeps its query while a relation is edited, and runs it again", async () => {
  await code.goTo(11, 3);
  await status("5 answers");
  await code.goTo(4, 25);
  await code.page.keyboard.type("'(tea) ");
  await code.press("Delete", "Delete", "Delete", "Delete", "Delete");
  await status(/^1 answer$/);
  await code.command("File: Revert File");
  await status("5 answers");
});

test("it runs a typed query, and recalls it", async () => {
  await code.press("Control+Shift+Enter");
  await code.panel.locator("#query:focus").waitFor();
  await ask("(appendo x '(b) '(a b))");
  await code.seeInPanel(".answers li", "x = (a)");
  await ask("(nonesucho x)");
  await code.seeInPanel("main", "nonesucho is not defined");
  await code.press("ArrowUp", "ArrowUp");
  assert.equal(await code.panel.locator("#query").inputValue(), "(appendo x '(b) '(a b))");
});

test("it shows numerals as numbers", async () => {
  await ask("(pluso x y (build-num 6))");
  await code.seeInPanel(".answers li", "x = (0 1 1)y = ()");
  await code.panel.getByLabel("Show answers").selectOption("numbers");
  await code.seeInPanel(".answers li", "x = 6y = 0");
  await code.pictureInBothThemes("small numbers");
  await code.panel.getByLabel("Show answers").selectOption("terms");
});

test("it pages through an endless query, and copies the answers as a test", async () => {
  await ask("(run 2 (q) (listo q))");
  await status("2 answers so far");
  await code.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await code.clickInPanel("Copy as test");
  await code.until(async () =>
    (await code.page.evaluate<string>("navigator.clipboard.readText()")).endsWith(
      "(run 2 (q) (listo q))\n  '(() (_.0)))\n",
    ),
  );
  await code.clickInPanel("More");
  await status("20 answers so far");
  await code.clickInPanel("More");
  await status("21 to 40 of 40 so far");
  await code.clickInPanel("Previous");
  await status("1 to 20 of 40");
});

test("it steps, and links each goal to its source", async () => {
  await code.goTo(11, 3);
  await code.press("Control+k", "n");
  await status("Start");
  await code.clickInPanel("Next");
  await status("Step 1");
  await code.pictureInBothThemes("small steps");
  await code.panel.locator(".conjunction .new", { hasText: "appendo" }).locator("button").click();
  await code.see(".statusbar-item", /Ln 8,/);
});

test("it draws graphs, in which recursion is no fault", async () => {
  await code.goTo(2, 12);
  await code.press("Control+k", "g");
  await code.seeInPanel(".node.variable", "whole");
  await code.pictureInBothThemes("small graph");
  const width = async () => (await code.panel.locator(".graph > svg").boundingBox())?.width ?? 0;
  const before = await width();
  await code.panel.getByLabel("Zoom in").click();
  assert.ok((await width()) > before);
  await code.panel.getByLabel("Graph", { exact: true }).selectOption("file");
  await code.seeInPanel(".legend", "recursion");
  assert.equal(await code.panel.locator("path.cycle").count(), 0);
  await code.pictureInBothThemes("small calls");
  await code.goTo(11, 1);
  await code.panel.locator(".node.relation", { hasText: "appendo" }).click();
  await code.see(".statusbar-item", /Ln 2,/);
});

test("it pages past an answer that is slow to come", async () => {
  await code.open("slowing.scm");
  await code.goTo(6, 3);
  await code.command("Relata: Run Query");
  await code.seeInPanel("h1", "waito");
  await code.seeInPanel("main", "The search is not finished");
  const count = () => code.panel.locator(".answers li").count();
  const stalled = await count();
  assert.ok(stalled > 0);
  await code.pictureInBothThemes("slow");
  // Each press doubles the time.
  for (let presses = 0; presses < 5 && (await count()) === stalled; presses++) {
    await code.clickInPanel("Keep searching");
    await code.panel.locator("main[aria-busy=true]").waitFor();
    await idle();
  }
  assert.equal(await count(), stalled + 1);
  assert.ok(await code.panel.locator("#next").isEnabled());
});

test("an interpreter's answers have their constraints apart", async () => {
  await code.open("interpreter.scm");
  await code.goTo(lineOf("(run*"), 3);
  await code.command("Relata: Run Query");
  await code.seeInPanel(".constraints", "_.0 is a symbol");
  await idle();
  await hover(lineOf("(run*"), 3, "answers ·");
  await code.pictureInBothThemes("interpreter answers");
  await hover(lineOf("(defrel (valueo"), 12, "These calls succeed");
  await code.pictureInBothThemes("interpreter hover");
});

test("its steps show a few changes, and fold the rest", async () => {
  await code.clickInPanel("Steps");
  await status("Start");
  for (const step of [1, 2]) {
    await code.clickInPanel("Next");
    await status(`Step ${step}`);
  }
  await code.seeInPanel("summary", /\d+ more/);
  assert.ok((await code.panel.locator(".conjunction").count()) <= 3);
  await code.pictureInBothThemes("interpreter steps");
});

test("it is explained and drawn", async () => {
  await ask("(valueo '(list 'a) '() '(b))");
  await code.clickInPanel("Why");
  await code.seeInPanel(".notes code", "==");
  await code.pictureInBothThemes("interpreter why");
  await code.clickInPanel("Graph");
  await code.seeInPanel(".node.relation", "boundo");
  await code.pictureInBothThemes("interpreter calls");
  await code.panel.getByLabel("Graph", { exact: true }).selectOption("cursor");
  await code.seeInPanel(".node.variable", "callee");
  await code.pictureInBothThemes("interpreter graph");
});
