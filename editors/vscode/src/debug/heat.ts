import * as vscode from "vscode";

import type { Profile } from "./protocol";

/** From a little work to most of it. They read on light and dark themes alike. */
const colours = ["#f2d27a", "#f0ad4e", "#ec7f36", "#e04a2f"];

interface HotLine {
  line: number;
  steps: number;
}

/** Marks each line by the share of a profile's steps that go to the goals that start on it. */
export class Heat implements vscode.Disposable {
  private readonly levels = colours.map(decorationType);
  private byFile = new Map<string, HotLine[]>();
  private total = 1;
  private readonly watchers = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && this.byFile.has(document.uri.toString())) this.show();
    }),
  );

  /** Without a profile, it clears the marks. */
  show(profile?: Profile): void {
    this.byFile = new Map();
    this.total = Math.max(profile?.steps ?? 1, 1);
    for (const { steps, location } of profile?.goals ?? []) {
      if (!location) continue;
      const key = vscode.Uri.parse(location.uri).toString();
      const lines = this.byFile.get(key) ?? [];
      const { line } = location.range.start;
      const last = lines.at(-1);
      if (last?.line === line) last.steps += steps;
      else lines.push({ line, steps });
      this.byFile.set(key, lines);
    }
    this.draw();
  }

  dispose(): void {
    vscode.Disposable.from(this.watchers, ...this.levels).dispose();
  }

  private draw(): void {
    const most = Math.max(...[...this.byFile.values()].flat().map(({ steps }) => steps));
    for (const editor of vscode.window.visibleTextEditors) {
      const lines = this.byFile.get(editor.document.uri.toString()) ?? [];
      this.levels.forEach((level, index) => {
        const own = lines.filter(
          ({ steps }) => Math.ceil((steps / most) * colours.length) - 1 === index,
        );
        editor.setDecorations(
          level,
          own.map((hot) => this.decoration(editor.document, hot)),
        );
      });
    }
  }

  private decoration(document: vscode.TextDocument, hot: HotLine): vscode.DecorationOptions {
    const end = document.validatePosition(new vscode.Position(hot.line, Number.MAX_SAFE_INTEGER));
    const percent = Math.round((100 * hot.steps) / this.total);
    const after = { contentText: percent > 0 ? `${percent}% of the steps` : "" };
    return { range: new vscode.Range(end, end), renderOptions: { after } };
  }
}

function decorationType(colour: string, index: number): vscode.TextEditorDecorationType {
  const bar = `<rect x="2" width="${3 * (index + 1)}" height="16" fill="${colour}"/>`;
  const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">${bar}</svg>`;
  return vscode.window.createTextEditorDecorationType({
    gutterIconPath: vscode.Uri.parse(`data:image/svg+xml;base64,${btoa(icon)}`),
    gutterIconSize: "contain",
    overviewRulerColor: colour,
    overviewRulerLane: vscode.OverviewRulerLane.Left,
    after: { color: new vscode.ThemeColor("editorCodeLens.foreground"), margin: "0 0 0 2em" },
  });
}
