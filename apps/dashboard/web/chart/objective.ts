import { createContext, use } from 'react';
import type { Trials } from '../../src/protocol/resources.js';
import type { Axis } from './chart-spec.js';

/** The user's own objective, or whether networks are ranked by their evolutions and their time. */
type Measure = Pick<Trials, 'own' | 'byEvolution' | 'timed'>;

/** What the study on show measures. */
export const Objective = createContext<Measure>({});

export const TRIAL_AXIS: Axis = { label: 'Trial', integer: true };

export function objectiveAxis({ own, byEvolution }: Measure): Axis {
  if (!own) return { label: byEvolution ? 'Evolution error' : 'Validation loss', scale: 'log' };
  return { label: `Value (${own.isMaximised ? 'higher' : 'lower'} is better)`, scale: own.scale };
}

/** The objective's word in a sentence, and its axis. */
export function useObjective(): Measure & { word: string; axis: Axis } {
  const { own, byEvolution, timed } = use(Objective);
  const word = own ? 'value' : byEvolution ? 'evolution error' : 'loss';
  return { own, timed, word, axis: objectiveAxis({ own, byEvolution }) };
}
