/**
 * One VS Code window for the tests of a file, which drive it as a user would and run in order.
 * With SCREENSHOTS set to a folder, they leave pictures there.
 */
import { createVSIX } from "@vscode/vsce";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, afterEach, before } from "node:test";
import type { FrameLocator, Page } from "playwright-core";

import { openWorkbench } from "./workbench";
import type { Workbench } from "./workbench";

export interface WindowSetup {
  /** The project's files, by path. */
  files?: Record<string, string>;
  /** The user's settings, over those that only keep the window tidy. */
  settings?: object;
  /** Other extensions to install: the files of each, by its name. */
  extensions?: Record<string, Record<string, string>>;
  /** Runs before the window opens. */
  prepare?: (window: Window) => void;
}

const tidySettings = {
  "window.autoDetectColorScheme": true,
  "workbench.startupEditor": "none",
  "security.workspace.trust.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.cursorBlinking": "solid",
  "workbench.reduceMotion": "on",
};

export function useWindow(setup: WindowSetup): Window {
  const window = new Window();
  before(() => window.start(setup));
  afterEach(({ name }) => window.screenshot(`after ${name}`));
  after(() => window.close());
  return window;
}

export class Window {
  /** Holds the project, and all of VS Code's own state. */
  readonly home = mkdtempSync(join(tmpdir(), "relata-"));
  readonly project = join(this.home, "tea café");
  private workbench?: Workbench;

  async start({ files = {}, settings, extensions = {}, prepare }: WindowSetup): Promise<void> {
    mkdirSync(this.project);
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    prepare?.(this);
    const others: string[] = [];
    for (const [name, contents] of Object.entries(extensions)) {
      for (const [file, text] of Object.entries(contents)) this.write(join("..", name, file), text);
      const packagePath = join(this.home, `${name}.vsix`);
      const leniently = { dependencies: false, allowMissingRepository: true, skipLicense: true };
      await createVSIX({ cwd: join(this.home, name), packagePath, ...leniently });
      others.push(packagePath);
    }
    this.workbench = await openWorkbench(
      this.home,
      this.project,
      { ...tidySettings, ...settings },
      others,
    );
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  }

  async close(): Promise<void> {
    await this.workbench?.close();
    process.once("exit", () => rmSync(this.home, { recursive: true, force: true, maxRetries: 3 }));
  }

  get page(): Page {
    if (!this.workbench) throw new Error("The window did not open.");
    return this.workbench.page;
  }

  /** The page inside the one webview that is showing. */
  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  /** `name` starts from the project. */
  write(name: string, text: string, mode?: number): void {
    const path = join(this.project, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode });
  }

  async screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder)
      await this.page.screenshot({ path: join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  }

  async pictureInBothThemes(name: string): Promise<void> {
    if (!process.env.SCREENSHOTS) return;
    for (const theme of ["light", "dark"] as const) {
      await this.setTheme(theme);
      await this.page.waitForTimeout(1500);
      await this.screenshot(`${name} ${theme}`);
    }
  }

  async setTheme(theme: "light" | "dark"): Promise<void> {
    await this.page.emulateMedia({ colorScheme: theme });
    await this.page.locator(`.monaco-workbench.${theme === "light" ? "vs" : "vs-dark"}`).waitFor();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Runs the command with this title from the palette. */
  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  /** Opens a file at the top of the project, in the first group of editors. */
  async open(name: string): Promise<void> {
    await this.press("Escape", "Control+1");
    await this.command("File: Focus on Files Explorer");
    await this.page.getByRole("treeitem", { name }).first().dblclick();
    await this.see(".tab.active", name);
    await this.command("View: Close Primary Side Bar");
    await this.press("Control+1");
  }

  /** Both count from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.press("Escape", "Control+1");
    await this.quickOpen(`:${line}:${column}`, `line ${line}`);
  }

  async see(selector: string, hasText: string | RegExp): Promise<void> {
    await this.page.locator(selector, { hasText }).filter({ visible: true }).first().waitFor();
  }

  async seeInPanel(selector: string, hasText: string | RegExp): Promise<void> {
    await this.panel.locator(selector, { hasText }).first().waitFor();
  }

  async clickInPanel(name: string): Promise<void> {
    await this.panel.locator("button").getByText(name, { exact: true }).click();
  }

  /** Waits for something that the page does not show. */
  async until(holds: () => boolean | Promise<boolean>): Promise<void> {
    for (let tries = 0; tries < 600; tries++) {
      if (await holds()) return;
      await this.page.waitForTimeout(200);
    }
    throw new Error(`This never held: ${holds.toString()}`);
  }

  private async quickOpen(text: string, entry: string): Promise<void> {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page
      .locator(".quick-input-list .monaco-list-row.focused", { hasText: entry })
      .waitFor();
    await this.press("Enter");
  }
}
