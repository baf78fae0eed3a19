import type { TrialRow } from '../../src/protocol/resources.js';
import { COLOR_COUNT } from '../design/colors.js';
import { useUrlState } from '../url-state/url-state.js';

export interface ChosenTrials {
  readonly trials: readonly TrialRow[];
  toggle(trial: TrialRow): void;
  clear(): void;
}

/** Trials picked by number: the latest few, since each needs a colour of its own. */
export function useChosenTrials(key: string, all: readonly TrialRow[]): ChosenTrials {
  const [text, setText] = useUrlState(key);
  const numbers = [...new Set(text.match(/\d+/g)?.map(Number))].slice(-COLOR_COUNT);
  return {
    trials: numbers.flatMap((wanted) => all.find(({ number }) => number === wanted) ?? []),
    toggle({ number }) {
      const others = numbers.filter((other) => other !== number);
      setText((numbers.includes(number) ? others : [...others, number]).slice(-COLOR_COUNT).join());
    },
    clear: () => setText(''),
  };
}
