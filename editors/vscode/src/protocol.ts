/** Relata's own requests, as docs/protocol.md defines them. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

export interface Target {
  textDocument: { uri: string };
  position?: Position;
}

/** A query at a position, or else one given as text. */
export interface QueryTarget extends Target {
  query?: string;
  timeoutMs?: number;
  unasked?: boolean;
}

export type Strategy = "interleave" | "ednf" | "planned";
export type Dialect = "faster" | "trs2" | "trs1";
export type Engine = "native" | "imported" | "external";

export interface FileStatus {
  usesMiniKanren: boolean;
  dialect: Dialect;
  engine: Engine;
  inexact?: string;
}

export interface ListedQuery {
  range: Range;
  text: string;
}

export type Outcome = "finished" | "limit" | "diverges" | "budget" | "unsupported" | "error";

export interface LaidOutAnswer {
  values: { variable: string; text: string; withNumbers?: string }[];
  constraints: string[];
}

export interface RunResult {
  answers: string[];
  laidOut?: LaidOutAnswer[];
  asTest?: string;
  engine?: Engine;
  outcome: Outcome;
  detail?: string;
  location?: Location;
  output?: string;
  inexact?: string;
}

export interface StepGoal {
  text: string;
  location?: Location;
}

export interface Dropped {
  text: string;
  reason: string;
  location?: Location;
}

export interface Step {
  text: string;
  action: string;
  answers: string[];
  conjunctions: StepGoal[][];
  dropped: Dropped[];
}

export interface StepsResult {
  steps: Step[];
  outcome?: Outcome;
  detail?: string;
  location?: Location;
}

export interface WhyQuestion {
  answer?: number;
  missing?: string;
}

export interface WhyResult {
  summary: string;
  notes: { message: string; location?: Location; depth?: number }[];
  fixes?: { title: string; edit: object }[];
}

export interface Graph {
  title: string;
  nodes: { kind: "relation" | "query" | "variable" | "goal"; label: string; location?: Location }[];
  edges: { from: number; to: number; onCycle: boolean }[];
}

export interface Test {
  title: string;
  location: Location;
}

export interface TestResult {
  title: string;
  location?: Location;
  status: "passed" | "failed" | "skipped";
  expected?: string;
  actual?: string;
  detail?: string;
  durationMs: number;
}

export type TagUse = "declared" | "built" | "matched" | "excluded" | "expected";

export interface Reference extends Location {
  /** Only for a tag. */
  use?: TagUse;
}

/** Each method's parameters and result. */
export interface Requests {
  "relata/run": [
    QueryTarget & { limit?: number; atMost?: number; strategy?: Strategy; width?: number },
    RunResult,
  ];
  "relata/steps": [QueryTarget & { steps: number }, StepsResult];
  "relata/why": [QueryTarget & WhyQuestion, WhyResult];
  "relata/graph": [Target, Graph];
  "relata/queries": [Target, ListedQuery[]];
  "relata/status": [Target, FileStatus];
  "relata/tests": [Partial<Target>, Test[]];
  "relata/runTests": [Target, TestResult[]];
  "textDocument/references": [
    Required<Target> & { context: { includeDeclaration: boolean } },
    Reference[] | null,
  ];
}

/** Sends a request, which `signal` cancels. */
export type Ask = <Method extends keyof Requests>(
  method: Method,
  params: Requests[Method][0],
  signal?: AbortSignal,
) => Promise<Requests[Method][1]>;

export function contains(range: Range, position: Position): boolean {
  const ordered = (a: Position, b: Position) => (a.line - b.line || a.character - b.character) <= 0;
  return ordered(range.start, position) && ordered(position, range.end);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
