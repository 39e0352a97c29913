import * as vscode from "vscode";

import { locationFrom, targetAt, wholeFile } from "./convert";
import { contains, messageOf } from "./protocol";
import type { Ask, Target, Test, TestResult } from "./protocol";
import { isSource } from "./server";
import { TestTree } from "./test_tree";
import { withQuotedCode } from "./wording";

const quietMs = 400;

/** What VS Code gives a command in the menu of a test's message. */
export interface TestMessageContext {
  test?: vscode.TestItem;
}

export function placeOfTest({ test }: TestMessageContext): Required<Target> | undefined {
  return test?.uri && test.range && targetAt(test.uri, test.range.start.translate(0, 1));
}

/** Finds and runs tests for the Test Explorer. */
export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("relata", "Relata");
  private readonly tree = new TestTree(this.controller);
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly resources: vscode.Disposable;

  constructor(private readonly ask: Ask) {
    this.controller.resolveHandler = this.controller.refreshHandler = () => this.discoverAll();
    const run = this.run.bind(this);
    this.controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, run, true);
    const files = vscode.workspace.createFileSystemWatcher("**/*.{scm,ss,sls,sld,sps,rkt,rktl}");
    const onDocument = (document: vscode.TextDocument) => {
      if (isSource(document)) this.discoverSoon(document.uri);
    };
    this.resources = vscode.Disposable.from(
      this.controller,
      files,
      files.onDidCreate((uri) => this.discoverSoon(uri)),
      files.onDidChange((uri) => this.discoverSoon(uri)),
      files.onDidDelete((uri) => this.tree.remove(uri)),
      vscode.workspace.onDidOpenTextDocument(onDocument),
      vscode.workspace.onDidCloseTextDocument(onDocument),
      vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
    );
    vscode.workspace.textDocuments.forEach(onDocument);
  }

  /** Runs the test at a position, or the whole file when none is there. */
  async runAt({ textDocument, position }: Required<Target>): Promise<void> {
    const file = await this.discover(vscode.Uri.parse(textDocument.uri));
    if (!file) {
      void vscode.window.showInformationMessage("This file has no tests.");
      return;
    }
    const test = itemsOf(file.children).findLast(({ range }) => range && contains(range, position));
    await this.run(new vscode.TestRunRequest([test ?? file]));
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    this.resources.dispose();
  }

  private discoverSoon(uri: vscode.Uri): void {
    const key = uri.toString();
    clearTimeout(this.timers.get(key));
    const discover = () => {
      this.timers.delete(key);
      void this.discover(uri);
    };
    this.timers.set(key, setTimeout(discover, quietMs));
  }

  /** A file that cannot be read has no tests. */
  private async discover(uri: vscode.Uri): Promise<vscode.TestItem | undefined> {
    return this.tree.list(uri, await this.ask("relata/tests", wholeFile(uri)).catch(() => []));
  }

  private async discoverAll(): Promise<void> {
    const byFile = new Map<string, Test[]>([...this.tree.files.keys()].map((key) => [key, []]));
    for (const test of await this.ask("relata/tests", {})) {
      const key = vscode.Uri.parse(test.location.uri).toString();
      if (!byFile.has(key)) byFile.set(key, []);
      byFile.get(key)?.push(test);
    }
    for (const [key, tests] of byFile) this.tree.list(vscode.Uri.parse(key), tests);
  }

  private async run(request: vscode.TestRunRequest): Promise<void> {
    const run = this.controller.createTestRun(request);
    const stop = new AbortController();
    run.token.onCancellationRequested(() => stop.abort());
    const excluded = new Set(request.exclude);
    try {
      // Only a folder has no URI.
      const withoutFolders = (item: vscode.TestItem): vscode.TestItem[] => {
        if (excluded.has(item)) return [];
        return item.uri ? [item] : itemsOf(item.children).flatMap(withoutFolders);
      };
      const chosen = request.include ?? itemsOf(this.controller.items);
      for (const item of chosen.flatMap(withoutFolders)) {
        if (!stop.signal.aborted) await this.runItem(item, excluded, run, stop.signal);
      }
    } finally {
      run.end();
    }
  }

  private async runItem(
    item: vscode.TestItem,
    excluded: Set<vscode.TestItem>,
    run: vscode.TestRun,
    signal: AbortSignal,
  ): Promise<void> {
    if (!item.uri) return;
    // Results are matched by place, so places must be current.
    await this.discover(item.uri);
    const tests = item.range
      ? [item]
      : itemsOf(item.children).filter((test) => !excluded.has(test));
    const target = item.range ? targetAt(item.uri, item.range.start) : wholeFile(item.uri);
    tests.forEach((test) => run.started(test));
    try {
      const results = await this.ask("relata/runTests", target, signal);
      const byPlace = new Map<string, TestResult>();
      for (const result of results) {
        if (!result.location) continue;
        const { uri, range } = locationFrom(result.location);
        // A test in a loop has several results, and fails if any does.
        const place = placeOf(uri, range);
        if (byPlace.get(place)?.status !== "failed") byPlace.set(place, result);
      }
      for (const test of tests) report(run, test, byPlace.get(placeOf(test.uri, test.range)));
    } catch (error) {
      if (signal.aborted) return;
      tests.forEach((test) => run.errored(test, new vscode.TestMessage(messageOf(error))));
    }
  }
}

function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

function placeOf(uri?: vscode.Uri, range?: vscode.Range): string {
  return JSON.stringify([uri?.toString(), range?.start.line, range?.start.character]);
}

function report(run: vscode.TestRun, test: vscode.TestItem, result?: TestResult): void {
  const detail = result ? result.detail : "The file never reaches this test.";
  const line = `${result?.status ?? "skipped"}: ${test.label}${detail ? `: ${detail}` : ""}`;
  // The output is a terminal, so control characters must not reach it.
  run.appendOutput(`${withQuotedCode(line).replace(/\p{Cc}/gu, " ")}\r\n`, undefined, test);
  if (result?.status === "passed") {
    run.passed(test, result.durationMs);
  } else if (result?.status === "failed") {
    const { expected, actual } = result;
    const message =
      expected !== undefined && actual !== undefined
        ? vscode.TestMessage.diff(detail ?? "The values differ.", expected, actual)
        : new vscode.TestMessage(detail ?? "The test failed.");
    message.location = result.location && locationFrom(result.location);
    message.contextValue = "relata.failed";
    run.failed(test, message, result.durationMs);
  } else {
    run.skipped(test);
  }
}
