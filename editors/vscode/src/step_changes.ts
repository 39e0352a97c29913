/** What one step of the search changed. */
import type { Dropped, Step, StepGoal } from "./protocol";

export interface MarkedGoal extends StepGoal {
  /** No conjunction had it before this step. */
  isNew: boolean;
}

export interface StepChanges {
  changed: MarkedGoal[][];
  unchanged: MarkedGoal[][];
  /** In groups that fail at one goal, the largest first. */
  dropped: Dropped[][];
}

export function changesOf(step: Step, before?: Step): StepChanges {
  const keyOf = (goals: StepGoal[]) => JSON.stringify(goals.map(({ text }) => text));
  const earlier = before?.conjunctions ?? [];
  const oldConjunctions = new Set(earlier.map(keyOf));
  const oldGoals = new Set(earlier.flat().map(({ text }) => text));
  const changes: StepChanges = { changed: [], unchanged: [], dropped: [] };
  for (const goals of step.conjunctions) {
    const marked = goals.map((goal) => ({ ...goal, isNew: !!before && !oldGoals.has(goal.text) }));
    (oldConjunctions.has(keyOf(goals)) ? changes.unchanged : changes.changed).push(marked);
  }
  const groups = new Map<string, Dropped[]>();
  for (const dropped of step.dropped) {
    const key = JSON.stringify(dropped.location ?? dropped.reason);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(dropped);
  }
  changes.dropped = [...groups.values()].sort((one, other) => other.length - one.length);
  return changes;
}
