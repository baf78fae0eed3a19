import type { StoreReader, TrialRecord } from '@ektlab/tracking';
import type { Curve } from '../protocol/resources.js';

/** About one for each pixel of a chart; and fewer where many curves share one. */
const BUCKETS = { alone: 600, together: 60 };
const CURVES_TOGETHER = 60;
/** Thinning reads every epoch, so a finished curve of this many is thinned once, for all charts. */
const LONG_EPOCHS = 100_000;

interface EpochRange {
  readonly from?: number;
  readonly to?: number;
}

function thin(store: StoreReader, trialId: number, range: EpochRange, buckets: number): Curve {
  const { epochs, count, lastEpoch } = store.thinnedEpochs(trialId, { ...range, buckets });
  return {
    trialId,
    count,
    lastEpoch,
    epoch: epochs.map(({ epoch }) => epoch),
    trainLoss: epochs.map(({ trainLoss }) => trainLoss),
    validationLoss: epochs.map(({ validationLoss }) => validationLoss),
    comparableTrainLoss: epochs.some((epoch) => 'comparableTrainLoss' in epoch)
      ? epochs.map(({ comparableTrainLoss = NaN }) => comparableTrainLoss)
      : undefined,
    sparsity: epochs.map(({ sparsity }) => sparsity),
    learningRate: epochs.map(({ learningRate }) => learningRate),
  };
}

export class CurveReader {
  private readonly long = new Map<string, Curve>();

  constructor(private readonly store: StoreReader) {}

  ofTrial(trial: TrialRecord, range: EpochRange, buckets = BUCKETS.alone): Curve {
    const { id, finishedAt, attributes } = trial;
    const isLong = finishedAt !== null && Number(attributes.epochs) >= LONG_EPOCHS;
    const isWhole = (range.from ?? range.to) === undefined;
    if (!isLong || !isWhole) return thin(this.store, id, range, buckets);
    // A workspace that is made anew uses the same ids again.
    const key = `${id} ${finishedAt}`;
    const curve = this.long.get(key) ?? thin(this.store, id, {}, BUCKETS.alone);
    this.long.set(key, curve);
    return curve;
  }

  /** The curves of a study's latest trials. */
  ofStudy(studyId: number, range: EpochRange): Curve[] {
    const latest = this.store.trials(studyId).slice(-CURVES_TOGETHER);
    return latest.map((trial) => this.ofTrial(trial, range, BUCKETS.together));
  }
}
