import { contains, messageOf } from "./protocol";
import type { Ask, RunResult, StepsResult, Target } from "./protocol";
import type { Page, SessionAction, Tab, View } from "./view";

export const pageSize = 20;
const stepsAtOnce = 20;
/** An endless `run*` shows its first page after this long, and not at the end of its budget. */
const glanceMs = 400;

/** The state behind the panel for one place in a file. It knows nothing of VS Code. */
export class Session {
  view: View;
  private answers?: RunResult;
  private steps?: StepsResult;
  private answerPage = 0;
  private stepIndex = 0;
  private running = new AbortController();

  constructor(
    private readonly ask: Ask,
    private target: Target,
    private readonly fileName: string,
    private readonly onChange: () => void,
  ) {
    this.view = {
      title: fileName,
      tab: "answers",
      strategy: "interleave",
      wholeFile: false,
      busy: false,
      stale: false,
      page: { kind: "message", text: "" },
    };
  }

  /** With `more`, the first page of answers ignores the query's own count. */
  async open(tab: Tab, more = false): Promise<void> {
    this.view = { ...this.view, tab };
    if (more) this.answers = { answers: [], outcome: "limit" };
    await Promise.all([this.load(), this.name()]);
  }

  async act(action: SessionAction): Promise<void> {
    switch (action.type) {
      case "stop":
        this.stop();
        this.update({ busy: false, page: { kind: "message", text: "Stopped." } });
        return;
      case "tab":
        this.update({ tab: action.tab, page: { kind: "message", text: "" } });
        break;
      case "turn":
        if (this.view.tab === "steps") this.stepIndex = Math.max(0, this.stepIndex + action.by);
        else this.answerPage = Math.max(0, this.answerPage + action.by);
        break;
      case "strategy":
        this.update({ strategy: action.strategy });
        this.forget();
        break;
      case "scope":
        this.update({ wholeFile: action.wholeFile });
        break;
      case "refresh":
        this.forget();
        break;
    }
    await this.load();
  }

  /** The file was edited, and the place is now `target`. */
  edited(target: Target): void {
    this.target = target;
    if (!this.view.stale) this.update({ stale: true });
  }

  stop(): void {
    this.running.abort();
  }

  private update(changes: Partial<View>): void {
    this.view = { ...this.view, ...changes };
    this.onChange();
  }

  private forget(): void {
    this.answers = this.steps = undefined;
    this.answerPage = this.stepIndex = 0;
  }

  private async name(): Promise<void> {
    const { textDocument, position } = this.target;
    // The page reports any fault in reading the file.
    const queries = await this.ask("relata/queries", { textDocument }).catch(() => []);
    const query = queries.findLast(({ range }) => position && contains(range, position));
    this.update({ title: query?.text ?? this.fileName });
  }

  /** Only the latest request may change the view. */
  private async load(): Promise<void> {
    this.stop();
    this.running = new AbortController();
    const { signal } = this.running;
    const ask: Ask = async (method, params) => {
      const result = await this.ask(method, params, signal);
      signal.throwIfAborted();
      return result;
    };
    const { stale } = this.view;
    if (stale) this.forget();
    this.update({ busy: true, stale: false });
    const [page] = await Promise.all([
      this.page(ask).catch((error: unknown): Page => ({ kind: "message", text: messageOf(error) })),
      stale && this.name(),
    ]);
    if (!signal.aborted) this.update({ page, busy: false });
  }

  private async page(ask: Ask): Promise<Page> {
    switch (this.view.tab) {
      case "answers":
        return this.answersPage(ask);
      case "steps":
        return this.stepPage(ask);
      case "why":
        return { kind: "why", ...(await ask("relata/why", this.target)) };
      case "graph": {
        const { textDocument } = this.target;
        const graph = await ask(
          "relata/graph",
          this.view.wholeFile ? { textDocument } : this.target,
        );
        return { kind: "graph", title: graph.title, nodes: graph.nodes, edges: graph.edges };
      }
    }
  }

  private async firstAnswers(ask: Ask): Promise<RunResult> {
    const params = { ...this.target, strategy: this.view.strategy };
    const glance = await ask("relata/run", { ...params, timeoutMs: glanceMs });
    if (glance.outcome !== "budget") return glance;
    if (glance.answers.length < pageSize) return ask("relata/run", params);
    return { answers: glance.answers, outcome: "limit", inexact: glance.inexact };
  }

  private async answersPage(ask: Ask): Promise<Page> {
    const wanted = this.answerPage * pageSize;
    if (!this.answers) {
      this.answers = await this.firstAnswers(ask);
    } else if (this.answers.outcome === "limit" && this.answers.answers.length <= wanted) {
      this.answers = await this.moreAnswers(ask, this.answers);
    }
    const { answers, outcome } = this.answers;
    this.answerPage = Math.min(
      this.answerPage,
      Math.max(0, Math.ceil(answers.length / pageSize) - 1),
    );
    const before = this.answerPage * pageSize;
    return {
      ...this.answers,
      kind: "answers",
      answers: answers.slice(before, before + pageSize),
      before,
      total: answers.length,
      hasNext: outcome === "limit" || before + pageSize < answers.length,
    };
  }

  /** Fills the first page that is short, and turns no further. */
  private moreAnswers(ask: Ask, known: RunResult): Promise<RunResult> {
    this.answerPage = Math.floor(known.answers.length / pageSize);
    const limit = (this.answerPage + 1) * pageSize;
    return ask("relata/run", { ...this.target, strategy: this.view.strategy, limit });
  }

  private async stepPage(ask: Ask): Promise<Page> {
    if (!this.steps || (!this.steps.outcome && this.stepIndex >= this.steps.steps.length)) {
      this.steps = await ask("relata/steps", {
        ...this.target,
        steps: this.stepIndex + stepsAtOnce,
      });
    }
    const { steps, outcome, detail } = this.steps;
    const index = (this.stepIndex = Math.min(this.stepIndex, Math.max(0, steps.length - 1)));
    const step = steps[index];
    if (!step) return { kind: "message", text: detail ?? "This query has no steps to show." };
    const ended = outcome !== undefined && index === steps.length - 1;
    const answers = steps.slice(0, index + 1).flatMap((each) => each.answers);
    return {
      kind: "step",
      index,
      step,
      answers,
      hasNext: !ended,
      ...(ended && { outcome, detail }),
    };
  }
}
