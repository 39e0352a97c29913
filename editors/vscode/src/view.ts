/** What the extension and its panel say to each other. */
import type {
  Graph,
  Location,
  RunResult,
  Step,
  StepsResult,
  Strategy,
  WhyResult,
} from "./protocol";

export type Tab = "answers" | "steps" | "why" | "graph";

export interface AnswersPage extends RunResult {
  kind: "answers";
  /** How many answers come before this page, and how many are known. */
  before: number;
  total: number;
  hasNext: boolean;
}

export interface StepPage extends Omit<StepsResult, "steps"> {
  kind: "step";
  index: number;
  step: Step;
  /** The answers of this step and of all before it. */
  answers: string[];
  hasNext: boolean;
}

export type Page =
  | AnswersPage
  | StepPage
  | ({ kind: "why" } & WhyResult)
  | ({ kind: "graph" } & Graph)
  | { kind: "message"; text: string };

export interface View {
  title: string;
  tab: Tab;
  strategy: Strategy;
  /** The graph is the file's calls, not the dependencies at the position. */
  wholeFile: boolean;
  busy: boolean;
  /** The file has changed since the page was made. */
  stale: boolean;
  page: Page;
}

export type SessionAction =
  | { type: "tab"; tab: Tab }
  | { type: "turn"; by: 1 | -1 }
  | { type: "strategy"; strategy: Strategy }
  | { type: "scope"; wholeFile: boolean }
  | { type: "refresh" }
  | { type: "stop" };

export type Action = SessionAction | { type: "ready" } | { type: "reveal"; location: Location };
