import type { StoreReader } from '@ektlab/tracking';
import type { Curve } from '../protocol/resources.js';

/** About one for each pixel of a chart; and fewer where many curves share one. */
const BUCKETS = { alone: 600, together: 60 };
const CURVES_TOGETHER = 60;

export function readCurve(
  store: StoreReader,
  trialId: number,
  range: { readonly from?: number; readonly to?: number },
  buckets = BUCKETS.alone,
): Curve {
  const { epochs, count, lastEpoch } = store.thinnedEpochs(trialId, { ...range, buckets });
  return {
    trialId,
    count,
    lastEpoch,
    epoch: epochs.map(({ epoch }) => epoch),
    trainLoss: epochs.map(({ trainLoss }) => trainLoss),
    validationLoss: epochs.map(({ validationLoss }) => validationLoss),
    sparsity: epochs.map(({ sparsity }) => sparsity),
    learningRate: epochs.map(({ learningRate }) => learningRate),
  };
}

/** The curves of a study's latest trials. */
export function readStudyCurves(store: StoreReader, studyId: number): Curve[] {
  const latest = store.trials(studyId).slice(-CURVES_TOGETHER);
  return latest.map(({ id }) => readCurve(store, id, {}, BUCKETS.together));
}
