// Two runs of the solver can differ by half of a faint anisotropy. So a miss there is held against further runs.
import { mapValues } from '@ektlab/base';
import { eventErrors } from '@ektlab/surrogates';
import { max, mean } from 'd3-array';
import type { Threshold } from '../../schema/thresholds.js';
import { isWithinThresholds, type EventRuns } from './event-figures.js';
import type { ObservedEvent } from './event-job.js';

const MOST_RUNS = 3;

/** Of arrays and records of one shape, number by number. */
function meanOfAll(all: readonly unknown[]): unknown {
  const [first] = all;
  if (typeof first === 'number') return mean(all as number[]);
  const at = (_: unknown, key: string | number): unknown =>
    meanOfAll(all.map((each) => Object(each)[key]));
  return Array.isArray(first) ? first.map(at) : first && mapValues(Object(first), at);
}

/** The mean of the solver's runs. Its noise is the largest distance of a run from it. */
function ofRepeats(runs: readonly ObservedEvent[]): Pick<EventRuns, 'solver' | 'repeated'> {
  const solver = meanOfAll(runs) as ObservedEvent;
  const noise = max(runs, ({ looks }) => eventErrors(looks, solver.looks).anisotropy) ?? 0;
  return { solver, repeated: { runs: runs.length, noise } };
}

/** The same runs, with as many more of the solver as the anisotropy needs. `repeat` counts those from 1. */
export async function withRepeats(
  given: EventRuns,
  thresholds: Readonly<Record<string, Threshold | undefined>>,
  solveAgain: (repeat: number) => Promise<ObservedEvent>,
): Promise<EventRuns> {
  const solved = [given.solver];
  let runs = given;
  while (solved.length < MOST_RUNS && !isWithinThresholds(runs, thresholds, ['anisotropy'])) {
    solved.push(await solveAgain(solved.length));
    runs = { ...given, ...ofRepeats(solved) };
  }
  return runs;
}
