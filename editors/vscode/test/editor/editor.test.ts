/**
 * Drives the packaged extension as a user would. The tests share one window, and run in order.
 * With SCREENSHOTS set to a folder, they leave pictures there.
 */
import assert from "node:assert/strict";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach, before, test } from "node:test";
import type { Page } from "playwright-core";

import { openWorkbench } from "./workbench";
import type { Workbench } from "./workbench";

const home = mkdtempSync(join(tmpdir(), "relata-"));
const project = join(home, "tea café");
const ownServer = join(project, "own-server");
const ownSettings = { "relata.server.path": ownServer };
const ownServerRan = join(home, "own-server-ran");
let workbench: Workbench | undefined;
let page: Page;

before(async () => {
  mkdirSync(join(project, ".vscode"), { recursive: true });
  copyFileSync("../../tests/editors/sample.scm", join(project, "sample.scm"));
  writeFileSync(
    join(project, "markup.scm"),
    `(run* (q) (== q "\`\`\` <img src=x> [a](command:b)"))\n(test "differs" (run* (q) (== q 1)) '(2))\n`,
  );
  // The workspace is not trusted at first, and asks for a server of its own.
  writeFileSync(
    ownServer,
    `#!/bin/sh\ntouch '${ownServerRan}'\nexec '${resolve("server/relata")}' "$@"\n`,
    { mode: 0o755 },
  );
  writeFileSync(join(project, ".vscode/settings.json"), JSON.stringify(ownSettings));
  workbench = await openWorkbench(home, project, {
    "workbench.colorTheme": "Default Dark Modern",
    "workbench.startupEditor": "none",
    "security.workspace.trust.startupPrompt": "never",
    "security.workspace.trust.banner": "never",
    "editor.minimap.enabled": false,
    "editor.stickyScroll.enabled": false,
    "relata.hover.timeoutMs": 5000,
  });
  page = workbench.page;
});

afterEach(({ name }) => screenshot(`after ${name}`));

after(async () => {
  await workbench?.close();
  process.once("exit", () => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
});

async function screenshot(name: string) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name.replace(/\W+/g, "-")}.png`) });
}

async function quickOpen(text: string, entry: string) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(text);
  await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: entry }).waitFor();
  await page.keyboard.press("Enter");
}

const command = (title: string) => quickOpen(`>${title}`, title);

async function goTo(line: number, column: number) {
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+1");
  await quickOpen(`:${line}:${column}`, `line ${line}`);
}

const see = (selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).filter({ visible: true }).first().waitFor();

const panel = () => page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
const press = (label: string) => panel().locator("button", { hasText: label }).click();
const seeInPanel = (selector: string, hasText: string) =>
  panel().locator(selector, { hasText }).first().waitFor();

test("a diagnostic", async () => {
  await page.getByRole("treeitem", { name: "sample.scm" }).dblclick();
  await page.locator(".squiggly-error").waitFor();
  await command("View: Toggle Primary Side Bar Visibility");
  await goTo(16, 17);
  await command("Show or Focus Hover");
  await see(".monaco-hover", /jonio.*unbound-name/s);
});

test("a workspace that is not trusted does not choose the server", async () => {
  await see(".statusbar-item", "Restricted Mode");
  assert.ok(!existsSync(ownServerRan));
});

test("a quick fix", async () => {
  await goTo(16, 17);
  await page.keyboard.press("Control+.");
  await see(".action-widget .monaco-list-row.focused", "joino");
  await page.keyboard.press("Enter");
  await see(".view-line", /\(front\)\s\(joino/);
  await page.locator(".squiggly-error").waitFor({ state: "detached" });
});

test("answers on hover", async () => {
  await goTo(10, 3);
  await command("Show or Focus Hover");
  await see(".monaco-hover", /\(\(tea\)\s\(cup\)\)/);
});

test("the panel pages through answers", async () => {
  await page.keyboard.press("Escape");
  await page.locator(".codelens-decoration a", { hasText: "Run" }).first().click();
  await seeInPanel("[role=status]", "1 to 3 of 3");
  await goTo(12, 3);
  await command("Relata: Run Query");
  await seeInPanel("[role=status]", "1 to 2 of 2 so far");
  await press("More");
  await seeInPanel("[role=status]", "1 to 20");
  await press("More");
  await seeInPanel("[role=status]", "21 to 40");
  await press("Previous");
  await seeInPanel(".answers li", "(_.0 _.1 end)");
});

test("the panel steps", async () => {
  await goTo(10, 3);
  await command("Relata: Step Query");
  await seeInPanel("[role=status]", "Normal form");
  await press("Next");
  await seeInPanel("[role=status]", "Step 1");
  await seeInPanel("pre", "joino");
});

test("the panel explains", async () => {
  await goTo(14, 3);
  await command("Relata: Explain Query");
  await seeInPanel("main", "milk");
});

test("the panel draws graphs", async () => {
  await goTo(2, 11);
  await command("Relata: Show Dependency Graph");
  await seeInPanel(".node.variable", "whole");
  await screenshot("dependencies");
  await panel().getByLabel("Graph", { exact: true }).selectOption("Calls in this file");
  await panel().locator("svg > path.cycle").waitFor({ state: "attached" });
  await goTo(10, 1);
  await panel().locator(".node.relation", { hasText: "joino" }).click();
  await see(".statusbar-item", /Ln (2|8),/);
});

test("the panel follows a light theme", async () => {
  await command("Preferences: Toggle between Light/Dark Themes");
  await panel().locator("body.vscode-light").waitFor();
});

test("a rename", async () => {
  await goTo(2, 11);
  await page.keyboard.press("F2");
  await page.locator("input.rename-input").fill("glueo");
  await page.keyboard.press("Enter");
  await see(".view-line", /glueo\srest/);
  await see(".view-line", /\(whole\)\s\(glueo/);
  await seeInPanel("nav", "The file has changed.");
});

test("a new line is indented", async () => {
  await goTo(3, 9);
  await page.keyboard.press("Enter");
  await see(".statusbar-item", "Ln 4, Col 5");
});

test("markup in an answer stays text", async () => {
  await page.keyboard.press("Control+1");
  await command("View: Show Explorer");
  await page.getByRole("treeitem", { name: "markup.scm" }).dblclick();
  await see(".view-line", "differs");
  await goTo(1, 3);
  await command("Relata: Run Query");
  await seeInPanel(".answers li", "<img src=x>");
  await command("Show or Focus Hover");
  await see(".monaco-hover", "command:b");
  assert.equal(await panel().locator("img, a").count(), 0);
  assert.equal(await page.locator(".monaco-hover :is(img, a[data-href^='command:b'])").count(), 0);
});

test("a trusted workspace chooses the server", async () => {
  await page.keyboard.press("Escape");
  await command("Test: Run All Tests");
  await page.getByRole("button", { name: "Trust Folder & Continue" }).click();
  for (let tries = 0; tries < 300 && !existsSync(ownServerRan); tries++)
    await page.waitForTimeout(200);
  assert.ok(existsSync(ownServerRan));
});

test("the Test Explorer", async () => {
  await command("Testing: Focus on Test Explorer View");
  await see(".test-explorer .monaco-list-row", "sample.scm");
  await command("Test: Run All Tests");
  await page.getByRole("treeitem", { name: /^sample\.scm \(Passed\)/ }).waitFor();
  await page.getByRole("treeitem", { name: /^markup\.scm \(Failed\)/ }).waitFor();
});

test("a setting reaches the server", async () => {
  const lenses = page.locator(".codelens-decoration", { hasText: "Step" });
  await lenses.first().waitFor();
  const settings = { "relata.codeLens.queries": false };
  writeFileSync(
    join(project, ".vscode/settings.json"),
    JSON.stringify({ ...ownSettings, ...settings }),
  );
  await lenses.first().waitFor({ state: "detached" });
});

test("no error was shown", async () => {
  await command("Notifications: Show Notifications");
  await page.locator(".notifications-center.visible").waitFor();
  assert.deepEqual(
    await page.locator(".notification-list-item", { hasText: "Relata" }).allInnerTexts(),
    [],
  );
});
