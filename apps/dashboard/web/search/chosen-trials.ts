import type { StudySummary } from '@ektlab/workspace';
import type { TrialRow } from '../../src/protocol/resources.js';
import { useUrlPicks } from '../url-state/url-state.js';
import { studyKey } from './study-names.js';

export interface ChosenTrials {
  readonly trials: readonly TrialRow[];
  toggle(trial: TrialRow): void;
  clear(): void;
}

export function picksKey(study: StudySummary): string {
  return `trials.${studyKey(study)}`;
}

/** Trials picked by number, in the order of picking. */
export function useChosenTrials(study: StudySummary, all: readonly TrialRow[]): ChosenTrials {
  const { numbers, toggle, clear } = useUrlPicks(picksKey(study));
  return {
    trials: numbers.flatMap((wanted) => all.find(({ number }) => number === wanted) ?? []),
    toggle: ({ number }) => toggle(number),
    clear,
  };
}
