/** Relata beside another extension for Racket, and without its server. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { useWindow } from "./window";

const neighbour = {
  "package.json": JSON.stringify({
    name: "racket",
    publisher: "another",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    files: ["main.js", "grammar.json"],
    activationEvents: ["onLanguage:racket"],
    contributes: {
      languages: [{ id: "racket", extensions: [".rkt"] }],
      grammars: [{ language: "racket", scopeName: "source.racket", path: "grammar.json" }],
    },
  }),
  "grammar.json": JSON.stringify({
    scopeName: "source.racket",
    patterns: [{ match: "define", name: "keyword.neighbour" }],
  }),
  "main.js": `const { languages, Position, TextEdit } = require("vscode");
    exports.activate = () => {
      const provideDocumentFormattingEdits = () => [TextEdit.insert(new Position(1, 0), "; tidy\\n")];
      languages.registerDocumentFormattingEditProvider("racket", { provideDocumentFormattingEdits });
      languages.registerCompletionItemProvider("racket", { provideCompletionItems: () => [{ label: "append-theirs" }] });
    };`,
};

const code = useWindow({
  files: {
    "plain.rkt": "#lang racket\n(define (f x)\n(list x))\n",
    "logic.rkt": "#lang racket\n(require minikanren)\n(run* (q)\n(== q 1))\n",
  },
  extensions: { "another.racket": neighbour },
});

const textOf = (name: string) => readFileSync(join(code.project, name), "utf8");

test("a file with miniKanren can be formatted by either", async () => {
  await code.open("logic.rkt");
  await code.see(".statusbar-item", "Relata: faster-minikanren");
  await code.command("Format Document With...");
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "Relata" }).click();
  await code.until(() => textOf("logic.rkt").includes("\n  (== q 1)"));
});

test("a file without keeps the other's grammar", async () => {
  await code.open("plain.rkt");
  await code.goTo(2, 4);
  await code.command("Developer: Inspect Editor Tokens and Scopes");
  await code.see(".token-inspect-widget", "keyword.neighbour");
});

test("and its formatter, with no question asked", async () => {
  await code.press("Escape");
  await code.command("Format Document");
  await code.until(
    () => textOf("plain.rkt") === "#lang racket\n; tidy\n(define (f x)\n(list x))\n",
  );
});

test("and its completions, which Enter takes", async () => {
  await code.press("Control+End");
  await code.page.keyboard.type("(app", { delay: 100 });
  await code.see(".suggest-widget .monaco-list-row", "append-theirs");
  assert.equal(await code.page.locator(".suggest-widget .monaco-list-row").count(), 1);
  await code.press("Enter");
  await code.until(() => textOf("plain.rkt").endsWith("(append-theirs)"));
});

test("a missing server gets one message, with advice", async () => {
  code.write(
    ".vscode/settings.json",
    JSON.stringify({ "relata.server.path": join(code.home, "absent") }),
  );
  await code.see(".statusbar-item", "Relata: server stopped");
  await code.command("Notifications: Show Notifications");
  await code.see(".notifications-center", /cannot find its server.*relata\.server\.path/);
  const messages = code.page.locator(".notifications-center .notification-list-item", {
    hasText: "Relata",
  });
  assert.equal(await messages.count(), 1);
});
