/** The requests of docs/protocol.md, and what the extension sends to the search panel. */
import type { Location, Outcome, Target } from "../protocol";

export interface ProfileRow {
  relation: string;
  clause?: string;
  calls: number;
  failures: number;
  answers: number;
  steps: number;
  location?: Location;
}

export interface Profile {
  summary: string;
  steps: number;
  rows: ProfileRow[];
  goals: { steps: number; location?: Location }[];
  inexact?: string;
}

export interface SearchNode {
  kind: "query" | "call" | "clause" | "failure" | "answer";
  text: string;
  turn: number;
  parent?: number;
  location?: Location;
}

export interface SearchTree {
  nodes: SearchNode[];
  outcome: Outcome;
  detail?: string;
}

export interface AskAboutSearch {
  (method: "relata/profile", params: Target, signal: AbortSignal): Promise<Profile>;
  (method: "relata/searchTree", params: Target, signal: AbortSignal): Promise<SearchTree>;
}

export type SearchTab = "profile" | "tree";

export interface SearchView {
  tab: SearchTab;
  message?: string;
  profile?: Profile;
  tree?: SearchTree;
}
