import { AnswerSearch, pageSize } from "./answer_search";
import type { Run } from "./answer_search";
import { messageOf } from "./protocol";
import type { Ask, QueryTarget, StepsResult, Target, WhyQuestion } from "./protocol";
import { changesOf } from "./step_changes";
import type { Page, SessionAction, Tab, View } from "./view";

const stepsAtOnce = 5;
/** The longest search that an edit or a move of the cursor starts. */
const unaskedMs = 2000;
const blank: Page = { kind: "message", text: "" };
const invitation = "Put the cursor in a `run` or `run*` form, or type a query above.";

export interface SessionHost {
  ask: Ask;
  /** The time for a search that the user asked for. */
  patienceMs(): number;
  onChange(): void;
}

export interface Showing {
  tab?: Tab;
  /** The first page of answers ignores the query's own count. */
  more?: boolean;
  /** It comes of an edit or a move of the cursor, so it is brief and stays in the sandbox. */
  unasked?: boolean;
}

/** The state behind the panel. It knows nothing of VS Code. */
export class Session {
  view: View = {
    title: "",
    tab: "answers",
    strategy: "interleave",
    notation: "terms",
    wholeFile: false,
    pinned: false,
    busy: false,
    page: blank,
  };
  /** The width to which answers are laid out. */
  columns = 60;
  private subject?: QueryTarget;
  private cursor?: Target;
  private answers?: AnswerSearch;
  private steps?: StepsResult;
  private question: WhyQuestion = {};
  private answerPage = 0;
  private stepIndex = 0;
  private running = new AbortController();

  constructor(private readonly host: SessionHost) {}

  /** Turns to another query, or to none. */
  async show(
    subject: QueryTarget | undefined,
    title: string,
    showing: Showing = {},
  ): Promise<void> {
    this.question = {};
    this.stepIndex = 0;
    this.view = { ...this.view, tab: showing.tab ?? this.view.tab, page: blank };
    await this.renew(subject, title, showing);
  }

  /** The same query after an edit. The old page stays until the new one is known. */
  async renew(subject: QueryTarget | undefined, title: string, showing: Showing): Promise<void> {
    this.subject = subject;
    this.view = { ...this.view, title };
    this.forget();
    await this.load(showing);
  }

  /** The graph is of the code at the cursor, which need not be a query. */
  setCursor(cursor: Target): void {
    this.cursor = cursor;
  }

  async redrawGraph(): Promise<void> {
    if (this.view.tab === "graph") await this.load({ unasked: true });
  }

  async act(action: SessionAction): Promise<void> {
    switch (action.type) {
      case "stop":
        this.stop();
        this.update({ busy: false, page: this.pageWhenStopped() });
        return;
      case "pin":
        this.update({ pinned: action.pinned });
        return;
      case "notation":
        this.update({ notation: action.notation });
        return;
      case "tab":
        this.question = {};
        this.update({ tab: action.tab, page: blank });
        break;
      case "why":
        this.question = action.question;
        this.update({ tab: "why", page: blank });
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
    await this.load({});
  }

  stop(): void {
    this.running.abort();
  }

  private update(changes: Partial<View>): void {
    this.view = { ...this.view, ...changes };
    this.host.onChange();
  }

  private forget(): void {
    this.answers = this.steps = undefined;
    this.answerPage = 0;
  }

  private pageWhenStopped(): Page {
    const page = this.view.tab === "answers" ? this.knownAnswers() : blank;
    return page.kind === "answers"
      ? { ...page, detail: "you stopped it" }
      : { kind: "message", text: "Stopped." };
  }

  /** Only the latest request may change the view. */
  private async load(showing: Showing): Promise<void> {
    this.stop();
    this.running = new AbortController();
    const { signal } = this.running;
    const ask: Ask = async (method, params) => {
      const result = await this.host.ask(method, params, signal);
      signal.throwIfAborted();
      return result;
    };
    this.update({ busy: true });
    const page = await this.page(ask, showing).catch((error: unknown): Page => ({
      kind: "message",
      text: messageOf(error),
    }));
    if (!signal.aborted) this.update({ page, busy: false });
  }

  private async page(ask: Ask, { more, unasked }: Showing): Promise<Page> {
    const { tab } = this.view;
    if (tab === "graph") return this.graphPage(ask);
    if (!this.subject) return { kind: "message", text: invitation };
    const timeoutMs = Math.min(this.host.patienceMs(), unasked ? unaskedMs : Infinity);
    const subject = { ...this.subject, timeoutMs, unasked };
    switch (tab) {
      case "answers":
        return this.answersPage(ask, subject, more);
      case "steps":
        return this.stepPage(ask, subject);
      case "why": {
        const { question } = this;
        return { kind: "why", question, ...(await ask("relata/why", { ...subject, ...question })) };
      }
    }
  }

  private async graphPage(ask: Ask): Promise<Page> {
    const { cursor } = this;
    if (!cursor) return blank;
    const calls = () => ask("relata/graph", { textDocument: cursor.textDocument });
    const { title, nodes, edges } = await (this.view.wholeFile
      ? calls()
      : ask("relata/graph", cursor).catch(calls));
    return { kind: "graph", title, nodes, edges };
  }

  private async answersPage(
    ask: Ask,
    subject: QueryTarget & { timeoutMs: number },
    more?: boolean,
  ): Promise<Page> {
    const { strategy } = this.view;
    const run: Run = (bounds) =>
      ask("relata/run", { ...subject, ...bounds, strategy, width: this.columns });
    const known = this.answers?.result?.answers.length;
    if (!this.answers || known === undefined) {
      const showProgress = () => this.update({ page: this.knownAnswers() });
      this.answers = new AnswerSearch(subject.timeoutMs, showProgress);
      await (more ? this.answers.extend(run, subject.timeoutMs) : this.answers.begin(run));
    } else if (
      this.answers.mayFindMore &&
      this.answerPage > 0 &&
      known <= this.answerPage * pageSize
    ) {
      this.answerPage = Math.floor(known / pageSize);
      await this.answers.extend(run, subject.timeoutMs);
    }
    const page = this.knownAnswers();
    if (page.kind === "answers") this.answerPage = page.before / pageSize;
    return page;
  }

  private knownAnswers(): Page {
    if (!this.answers?.result) return blank;
    const { result, mayFindMore } = this.answers;
    const total = result.answers.length;
    const lastPage = Math.max(0, Math.ceil(total / pageSize) - 1);
    const before = Math.min(this.answerPage, lastPage) * pageSize;
    return {
      ...result,
      kind: "answers",
      answers: result.answers.slice(before, before + pageSize),
      laidOut: result.laidOut?.slice(before, before + pageSize),
      before,
      total,
      hasNext: mayFindMore || before + pageSize < total,
    };
  }

  private async stepPage(ask: Ask, subject: QueryTarget): Promise<Page> {
    if (!this.steps || (!this.steps.outcome && this.stepIndex >= this.steps.steps.length)) {
      this.steps = await ask("relata/steps", { ...subject, steps: this.stepIndex + stepsAtOnce });
    }
    const { steps, ...ending } = this.steps;
    const index = (this.stepIndex = Math.min(this.stepIndex, Math.max(0, steps.length - 1)));
    const step = steps[index];
    if (!step)
      return { kind: "message", text: ending.detail ?? "This query has no steps to show." };
    const ended = ending.outcome !== undefined && index === steps.length - 1;
    return {
      kind: "step",
      index,
      action: step.action,
      text: step.text,
      ...changesOf(step, steps[index - 1]),
      answers: steps.slice(0, index + 1).flatMap((each) => each.answers),
      hasNext: !ended,
      ...(ended && ending),
    };
  }
}
