import { splitKey } from '@ektlab/grids/keys';
import type { ValidationCase, ValidationReport, Worst } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Slider } from '../design/fields.js';
import { sentences } from '../design/format.js';
import { timeLabel } from '../physics/quantities.js';
import { useSpecies, type ShownSpecies } from '../physics/species.js';
import { useUrlIndex, useUrlSelect } from '../url-state/url-state.js';
import { drawnCase } from './breakdowns.js';
import { speciesCase } from './species-case.js';

export interface CaseChoice {
  /** With the curves of `species`. */
  readonly chosen: ValidationCase;
  /** The same case with those of the gluons, against which errors are measured. */
  readonly gluons: ValidationCase;
  readonly species: ShownSpecies;
  readonly frame: number;
  readonly caseSelect: ReactNode;
  readonly speciesSwitch: ReactNode;
  readonly timeSlider: ReactNode;
}

function caseText({ name, unseenForm, failures }: ValidationCase): string {
  return sentences(name, unseenForm && '(unseen form)', failures.length > 0 && '(breakdown)');
}

/** The initial state, the species and the time on show, out of at least one case. They begin at `worst`. */
export function useCaseChoice({ cases, nf }: ValidationReport, worst?: Worst): CaseChoice {
  const [place, caseSelect] = useUrlSelect('case', 'Initial state', [...cases.keys()], {
    textOf: (each) => caseText(cases[each]),
    usual: String(worst?.case ?? 0),
  });
  const { isQuarks } = splitKey(worst?.quantity ?? '');
  const [species, speciesSwitch] = useSpecies(Boolean(nf), isQuarks ? 'quarks' : 'gluons');
  const whole = drawnCase(cases[place]);
  const chosen = speciesCase(whole, species);
  const count = chosen.profiles[0]?.frames.length ?? chosen.times.length;
  const worstFrame = place === worst?.case ? chosen.times.indexOf(worst.t ?? NaN) : -1;
  const usual = worstFrame < 0 ? Math.floor(count / 2) : worstFrame;
  const [frame, setFrame] = useUrlIndex('time', count, usual);
  const text = timeLabel(chosen, chosen.times[frame]);
  return {
    chosen,
    gluons: speciesCase(whole, 'gluons'),
    species,
    frame,
    caseSelect,
    speciesSwitch,
    timeSlider: <Slider label="Time" value={frame} count={count} text={text} onChange={setFrame} />,
  };
}
