import { deriveSeed } from '@ektlab/base';
import { isMaximised, type StudyRecord } from '@ektlab/tracking';
import {
  asha,
  createStudy,
  gp,
  grid,
  hyperband,
  median,
  paramsOf,
  quasiRandom,
  random,
  tpe,
  type Stopper,
  type Study,
  type StudyOptions,
} from '@ektlab/tuning';
import type { SearchSettings } from '../schema/search.js';

const SAMPLERS = { tpe, gp, random, 'quasi-random': quasiRandom, grid: () => grid() };
const STOPPERS = { asha, hyperband };

export function stopperOf(search: SearchSettings & { epochs: number }): Stopper | undefined {
  const { kind, minEpochs, reduction } = search.earlyStopping;
  if (kind === 'none' || minEpochs >= search.epochs) return undefined;
  const steps = { minSteps: minEpochs, maxSteps: search.epochs };
  return kind === 'median' ? median(steps) : STOPPERS[kind]({ ...steps, reduction });
}

/** The sampler's view of a stored study, with the trials that it has had. */
export function restoreStudy(
  { search, seed }: { readonly search: SearchSettings; readonly seed: number },
  record: StudyRecord,
  { trials, stopper }: Pick<StudyOptions, 'trials' | 'stopper'>,
): Study {
  const study = createStudy({
    trials,
    stopper,
    directions: record.objectives.map((_, at) =>
      isMaximised(record, at) ? 'maximize' : 'minimize',
    ),
    sampler: SAMPLERS[search.sampler]({ seed: deriveSeed(seed, 'sampler', record.name) }),
  });
  for (const configuration of search.first) study.enqueue(paramsOf(search.space, configuration));
  return study;
}
