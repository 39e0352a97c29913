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

export const strategies = ["interleave", "ednf", "planned"] as const;
export type Strategy = (typeof strategies)[number];

export type Outcome = "finished" | "limit" | "diverges" | "budget" | "unsupported" | "error";

export interface RunResult {
  answers: string[];
  outcome: Outcome;
  detail?: string;
  location?: Location;
  output?: string;
  inexact?: string;
}

export interface Step {
  text: string;
  action: string;
  answers: string[];
  dropped: { text: string; reason: string }[];
}

export interface StepsResult {
  steps: Step[];
  outcome?: Outcome;
  detail?: string;
  location?: Location;
}

export interface WhyResult {
  summary: string;
  notes: { message: string; location?: Location }[];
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

/** Each method's parameters and result. */
export interface Requests {
  "relata/run": [Target & { limit?: number; strategy?: Strategy; timeoutMs?: number }, RunResult];
  "relata/steps": [Target & { steps: number }, StepsResult];
  "relata/why": [Target, WhyResult];
  "relata/graph": [Target, Graph];
  "relata/queries": [Target, { range: Range; text: string }[]];
  "relata/tests": [Partial<Target>, Test[]];
  "relata/runTests": [Target, TestResult[]];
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
