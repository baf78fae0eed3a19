import type { StoreReader, TrialRecord } from '@ektlab/tracking';
import type { Curve } from '../protocol/resources.js';
import { thinnedRows } from './thinning.js';

/** About one for each pixel of a chart; and fewer where many curves share one. */
const BUCKETS = { alone: 600, together: 60 };
const CURVES_TOGETHER = 60;
const CACHED_CURVES = 300;

export interface EpochRange {
  readonly from?: number;
  readonly to?: number;
}

function thinned(curve: Curve, buckets: number): Curve {
  const rows = thinnedRows([curve.trainLoss, curve.validationLoss], buckets);
  const keep = (column: readonly number[]): number[] => rows.map((row) => column[row]);
  return {
    ...curve,
    epoch: keep(curve.epoch),
    trainLoss: keep(curve.trainLoss),
    validationLoss: keep(curve.validationLoss),
    sparsity: keep(curve.sparsity),
    learningRate: keep(curve.learningRate),
  };
}

/** Reads loss curves, and remembers those of finished trials, which cannot change. */
export class CurveReader {
  readonly #store: StoreReader;
  readonly #cache = new Map<string, Curve>();

  constructor(store: StoreReader) {
    this.#store = store;
  }

  ofTrial(trial: TrialRecord, range: EpochRange = {}): Curve {
    const key = [trial.id, trial.startedAt, trial.finishedAt, range.from, range.to].join();
    const curve = this.#cache.get(key) ?? this.#read(trial.id, range);
    this.#cache.delete(key);
    if (trial.state !== 'running') this.#cache.set(key, curve);
    for (const oldest of [...this.#cache.keys()].slice(0, -CACHED_CURVES))
      this.#cache.delete(oldest);
    return curve;
  }

  /** The curves of a study's latest trials. */
  ofStudy(studyId: number): Curve[] {
    const latest = this.#store.trials(studyId).slice(-CURVES_TOGETHER);
    return latest.map((trial) => thinned(this.ofTrial(trial), BUCKETS.together));
  }

  #read(trialId: number, { from = 0, to = Infinity }: EpochRange): Curve {
    const all = this.#store.epochs(trialId);
    const epochs = all.filter(({ epoch }) => epoch >= from && epoch <= to);
    const curve = {
      trialId,
      count: epochs.length,
      lastEpoch: all.at(-1)?.epoch,
      epoch: epochs.map(({ epoch }) => epoch),
      trainLoss: epochs.map(({ trainLoss }) => trainLoss),
      validationLoss: epochs.map(({ validationLoss }) => validationLoss),
      sparsity: epochs.map(({ sparsity }) => sparsity),
      learningRate: epochs.map(({ learningRate }) => learningRate),
    };
    return thinned(curve, BUCKETS.alone);
  }
}
