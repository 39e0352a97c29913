/** The standard features, workspace trust and the Test Explorer. */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";

import { useWindow } from "./window";
import type { Window } from "./window";

const ownSettings = ({ project }: Window) => ({
  "relata.server.path": join(project, "own-server"),
  "relata.external.enabled": true,
});
/** The workspace's own server writes its arguments here. */
const ownServerLog = ({ home }: Window) => join(home, "own-server-log");

const code = useWindow({
  files: {
    "sample.scm": readFileSync("../../tests/editors/sample.scm", "utf8"),
    "markup.scm": `(run* (q) (== q "\`\`\` <img src=x> [a](command:b)"))\n`,
    "checks/lists/wrong.scm": `(test "differs" (run* (q) (== q 1)) '(2))\n`,
  },
  settings: {
    "security.workspace.trust.enabled": true,
    "security.workspace.trust.startupPrompt": "never",
    "security.workspace.trust.banner": "never",
    "relata.hover.timeoutMs": 5000,
  },
  // The workspace is not trusted at first, and asks for a server of its own.
  prepare: (window) => {
    const script = `#!/bin/sh\necho "$@" >> '${ownServerLog(window)}'\nexec '${resolve("server/relata")}' "$@"\n`;
    window.write("own-server", script, 0o755);
    window.write(".vscode/settings.json", JSON.stringify(ownSettings(window)));
  },
});

test("a diagnostic", async () => {
  await code.open("sample.scm");
  await code.page.locator(".squiggly-error").waitFor();
  await code.goTo(16, 17);
  await code.command("Show or Focus Hover");
  await code.see(".monaco-hover", /“jonio”.*unbound-name/s);
});

test("its rule's page is rendered", async () => {
  await code.page.locator(".monaco-hover a", { hasText: "unbound-name" }).click();
  await code.seeInPanel("h1", "unbound-name");
  await code.pictureInBothThemes("rule");
  await code.press("Control+1");
  await code.command("View: Close Editors in Other Groups");
});

test("a workspace that is not trusted does not choose the server", async () => {
  await code.see(".statusbar-item", "Restricted Mode");
  assert.ok(!existsSync(ownServerLog(code)));
});

test("a quick fix", async () => {
  await code.goTo(16, 17);
  await code.press("Control+.");
  await code.see(".action-widget .monaco-list-row.focused", "joino");
  await code.press("Enter");
  await code.see(".view-line", /\(front\)\s\(joino/);
  await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
});

test("a lens opens the panel", async () => {
  await code.page.locator(".codelens-decoration a", { hasText: "Run" }).first().click();
  await code.seeInPanel("[role=status]", "3 answers");
});

test("a rename", async () => {
  await code.goTo(2, 11);
  await code.press("F2");
  await code.page.locator("input.rename-input").fill("glueo");
  await code.press("Enter");
  await code.see(".view-line", /glueo\srest/);
  await code.seeInPanel("h1", "glueo");
});

test("markup in an answer stays text", async () => {
  await code.open("markup.scm");
  await code.goTo(1, 3);
  await code.seeInPanel(".answers li", "<img src=x>");
  await code.command("Show or Focus Hover");
  await code.see(".monaco-hover", "command:b");
  assert.equal(await code.panel.locator("img, a").count(), 0);
  const markup = code.page.locator(".monaco-hover :is(img, a[data-href^='command:b'])");
  assert.equal(await markup.count(), 0);
});

test("a trusted workspace chooses the server, but never the external engine", async () => {
  await code.press("Escape");
  await code.command("Test: Run All Tests");
  await code.page.getByRole("button", { name: "Trust Folder & Continue" }).click();
  const log = () =>
    existsSync(ownServerLog(code)) ? readFileSync(ownServerLog(code), "utf8") : "";
  await code.until(() => log().includes("lsp"));
  assert.doesNotMatch(log(), /external/);
});

test("the Test Explorer has folders", async () => {
  await code.command("Testing: Focus on Test Explorer View");
  await code.see(".test-explorer .monaco-list-row", "checks");
  await code.command("Test: Run All Tests");
  await code.page.getByRole("treeitem", { name: /^sample\.scm \(Passed\)/ }).waitFor();
  await code.page.getByRole("treeitem", { name: /^checks \(Failed\)/ }).waitFor();
  await code.pictureInBothThemes("tests");
});

test("a failed test leads to its explanation", async () => {
  await code.page.locator(".monaco-list-row", { hasText: "The values differ" }).first().click();
  await code.page.locator(".floating-click-widget", { hasText: "Why" }).first().click();
  await code.seeInPanel("[role=tab][aria-selected=true]", "Why");
  await code.seeInPanel("h1", "(== q 1)");
});

test("a setting reaches the server", async () => {
  await code.open("markup.scm");
  const lenses = code.page.locator(".codelens-decoration", { hasText: "Step" });
  await lenses.first().waitFor();
  code.write(
    ".vscode/settings.json",
    JSON.stringify({ ...ownSettings(code), "relata.codeLens.queries": false }),
  );
  await lenses.first().waitFor({ state: "detached" });
});

test("the walkthrough opens an example", async () => {
  await code.command("View: Close All Editor Groups");
  await code.open("markup.scm");
  await code.page.locator(".statusbar-item", { hasText: "Relata:" }).click();
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "Get Started" }).click();
  await code.see(".getting-started-step", "Open some miniKanren");
  await code.page.locator(".getting-started-step", { hasText: "Open some miniKanren" }).click();
  await code.pictureInBothThemes("walkthrough");
  await code.page.getByRole("button", { name: "Open an Example" }).last().click();
  await code.see(".view-line", /5\sanswers\s⇒/);
});

test("no error was shown", async () => {
  await code.command("Notifications: Show Notifications");
  await code.page.locator(".notifications-center.visible").waitFor();
  const messages = code.page.locator(".notification-list-item", { hasText: "Relata" });
  assert.deepEqual(await messages.allInnerTexts(), []);
});
