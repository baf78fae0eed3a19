import { InputError } from '@ektlab/base';

/** A mean and its standard error. */
interface Estimate {
  readonly mean: number;
  readonly error: number;
}

/**
 * The mean of M values and the paper's error √((M−1)/M Σ (mean without m − mean)²). Leaving one
 * out moves the mean by (mean − value)/(M − 1). A single value has no scatter, and the error 0.
 */
export function jackknife(values: ArrayLike<number>): Estimate {
  const count = values.length;
  if (count === 0) throw new InputError('The jackknife got no values. Give at least one.');
  let [sum, areEqual] = [0, true];
  for (let m = 0; m < count; m++) {
    sum += values[m];
    areEqual &&= values[m] === values[0];
  }
  // Rounding in the sum would give equal values a scatter.
  if (areEqual && Number.isFinite(sum)) return { mean: values[0], error: 0 };
  const mean = sum / count;
  let squares = 0;
  for (let m = 0; m < count; m++) squares += (values[m] - mean) ** 2;
  return { mean, error: count > 1 ? Math.sqrt(squares / (count * (count - 1))) : 0 };
}

/** The jackknife of the members' states or rates, node by node. */
export function jackknifeAtNodes(
  members: readonly Float64Array[],
): Record<keyof Estimate, Float64Array> {
  const [mean, error] = [0, 1].map(() => new Float64Array(members[0].length));
  const values = new Float64Array(members.length);
  for (let node = 0; node < mean.length; node++) {
    for (let m = 0; m < members.length; m++) values[m] = members[m][node];
    ({ mean: mean[node], error: error[node] } = jackknife(values));
  }
  return { mean, error };
}
