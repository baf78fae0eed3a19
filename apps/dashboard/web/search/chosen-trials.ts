import type { StudySummary } from '@ektlab/workspace';
import type { TrialRow } from '../../src/protocol/resources.js';
import { useUrlState } from '../url-state/url-state.js';

export interface ChosenTrials {
  readonly trials: readonly TrialRow[];
  toggle(trial: TrialRow): void;
  clear(): void;
}

export function studyKey({ stage, name }: StudySummary): string {
  return `${stage}.${name}`;
}

export function picksKey(study: StudySummary): string {
  return `trials.${studyKey(study)}`;
}

/** Trials picked by number, in the order of picking. */
export function useChosenTrials(study: StudySummary, all: readonly TrialRow[]): ChosenTrials {
  const [text, setText] = useUrlState(picksKey(study));
  const numbers = [...new Set(text.match(/\d+/g)?.map(Number))];
  return {
    trials: numbers.flatMap((wanted) => all.find(({ number }) => number === wanted) ?? []),
    toggle({ number }) {
      const others = numbers.filter((other) => other !== number);
      setText((numbers.includes(number) ? others : [...others, number]).join());
    },
    clear: () => setText(''),
  };
}
