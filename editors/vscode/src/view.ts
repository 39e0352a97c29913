/** What the extension and its panel say to each other. */
import type {
  Graph,
  Location,
  RunResult,
  StepsResult,
  Strategy,
  WhyQuestion,
  WhyResult,
} from "./protocol";
import type { StepChanges } from "./step_changes";

export type Tab = "answers" | "steps" | "why" | "graph";
export type Notation = "terms" | "numbers" | "printed";

export interface AnswersPage extends RunResult {
  kind: "answers";
  /** How many answers come before this page, and how many are known. */
  before: number;
  total: number;
  hasNext: boolean;
}

export interface StepPage extends Omit<StepsResult, "steps">, StepChanges {
  kind: "step";
  index: number;
  action: string;
  /** What is left of the query, as miniKanren. */
  text: string;
  /** The answers of this step and of all before it. */
  answers: string[];
  hasNext: boolean;
}

export interface WhyPage extends WhyResult {
  kind: "why";
  question: WhyQuestion;
}

export type Page =
  | AnswersPage
  | StepPage
  | WhyPage
  | ({ kind: "graph" } & Graph)
  | { kind: "message"; text: string };

export interface View {
  title: string;
  tab: Tab;
  strategy: Strategy;
  notation: Notation;
  /** The graph is the file's calls, not the dependencies at the cursor. */
  wholeFile: boolean;
  /** The panel does not follow the cursor. */
  pinned: boolean;
  busy: boolean;
  page: Page;
}

export type SessionAction =
  | { type: "tab"; tab: Tab }
  | { type: "turn"; by: 1 | -1 }
  | { type: "strategy"; strategy: Strategy }
  | { type: "notation"; notation: Notation }
  | { type: "scope"; wholeFile: boolean }
  | { type: "why"; question: WhyQuestion }
  | { type: "pin"; pinned: boolean }
  | { type: "refresh" }
  | { type: "stop" };

export type Action =
  | SessionAction
  /** The page has loaded, or its width in characters has changed. */
  | { type: "ready" | "resize"; columns: number }
  | { type: "query"; text: string }
  | { type: "reveal"; location: Location }
  | { type: "copy"; text: string }
  | { type: "edit"; edit: object };

export type PanelMessage =
  /** `history` holds the typed queries, the latest last. */
  { type: "draw"; view: View; history: string[] } | { type: "focus" };
