import type { ValidationCase, Worst } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Slider } from '../design/fields.js';
import { sentences } from '../design/format.js';
import { timeLabel } from '../physics/quantities.js';
import { useUrlIndex, useUrlSelect } from '../url-state/url-state.js';
import { drawnCase } from './breakdowns.js';

export interface CaseChoice {
  readonly chosen: ValidationCase;
  readonly frame: number;
  readonly caseSelect: ReactNode;
  readonly timeSlider: ReactNode;
}

function caseText({ name, unseenForm, failures }: ValidationCase): string {
  return sentences(name, unseenForm && '(unseen form)', failures.length > 0 && '(breakdown)');
}

/** The initial state and the time on show, out of at least one case. They begin at `worst`. */
export function useCaseChoice(cases: readonly ValidationCase[], worst?: Worst): CaseChoice {
  const [place, caseSelect] = useUrlSelect('case', 'Initial state', [...cases.keys()], {
    textOf: (each) => caseText(cases[each]),
    usual: String(worst?.case ?? 0),
  });
  const chosen = drawnCase(cases[place]);
  const count = chosen.profiles[0]?.frames.length ?? chosen.times.length;
  const worstFrame = place === worst?.case ? chosen.times.indexOf(worst.t ?? NaN) : -1;
  const usual = worstFrame < 0 ? Math.floor(count / 2) : worstFrame;
  const [frame, setFrame] = useUrlIndex('time', count, usual);
  const text = timeLabel(chosen, chosen.times[frame]);
  return {
    chosen,
    frame,
    caseSelect,
    timeSlider: <Slider label="Time" value={frame} count={count} text={text} onChange={setFrame} />,
  };
}
