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

export interface CurveReader {
  ofTrial(trial: TrialRecord, range: EpochRange): Curve;
  /** The curves of a study's latest trials. */
  ofStudy(studyId: number, range: EpochRange): Curve[];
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

export function createCurveReader(store: StoreReader): CurveReader {
  const long = new Map<string, Curve>();

  function whole({ id, finishedAt, attributes }: TrialRecord, buckets: number): Curve {
    const isLong = finishedAt !== null && Number(attributes.epochs) >= LONG_EPOCHS;
    if (!isLong) return thin(store, id, {}, buckets);
    // A workspace that is made anew uses the same ids again.
    const key = `${id} ${finishedAt}`;
    const curve = long.get(key) ?? thin(store, id, {}, BUCKETS.alone);
    long.set(key, curve);
    return curve;
  }

  function within(trial: TrialRecord, range: EpochRange, buckets: number): Curve {
    const isWhole = (range.from ?? range.to) === undefined;
    return isWhole ? whole(trial, buckets) : thin(store, trial.id, range, buckets);
  }

  return {
    ofTrial: (trial, range) => within(trial, range, BUCKETS.alone),
    ofStudy: (studyId, range) =>
      store
        .trials(studyId)
        .slice(-CURVES_TOGETHER)
        .map((trial) => within(trial, range, BUCKETS.together)),
  };
}
