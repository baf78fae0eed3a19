// A network in plain double-precision loops, which reads the weights in their documented order.
import { createRandom } from '@ektlab/base';
import type { Activation } from '../activations.js';
import { weightCount, type Network, type NetworkSpec } from '../network.js';

/** The normal distribution function, from its power series. */
function normalDistribution(z: number): number {
  let [term, sum] = [z, z];
  for (let odd = 3; Math.abs(term) > 1e-17; odd += 2) sum += term *= (z * z) / odd;
  return 0.5 + (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

const FUNCTIONS: Record<Activation, (z: number) => number> = {
  relu: (z) => Math.max(0, z),
  silu: (z) => z / (1 + Math.exp(-z)),
  tanh: Math.tanh,
  gelu: (z) => z * normalDistribution(z),
  elu: (z) => (z > 0 ? z : Math.expm1(z)),
  ramp: (z) => (z > 1 ? 2 * z - 1 : Math.max(z, 0) ** 2),
};

export function evaluateRow(
  { spec, weights }: { spec: NetworkSpec; weights: ArrayLike<number> },
  row: ArrayLike<number>,
): number[] {
  let next = 0;

  function affine(x: number[], width: number, biased: boolean): number[] {
    const y = new Array<number>(width).fill(0);
    for (const value of biased ? [...x, 1] : x) {
      for (let at = 0; at < width; at++) y[at] += value * weights[next++];
    }
    return y;
  }

  function layers(x: number[]): number[] {
    next = 0;
    for (const width of spec.hidden) x = affine(x, width, true).map(FUNCTIONS[spec.activation]);
    return affine(x, spec.outputs, !spec.anchored);
  }

  const x = Array.from(row);
  const origin = spec.anchored ? layers(x.map(() => 0)) : [];
  const y = layers(x);
  const skip = spec.linearSkip ? affine(x, spec.outputs, false) : [];
  return y.map((value, at) => value - (origin[at] ?? 0) + (skip[at] ?? 0));
}

export function randomValues(length: number, ...keys: (number | string)[]): Float32Array {
  const random = createRandom(...keys);
  return new Float32Array(length).map(() => random.uniform(-1, 1));
}

/** A network none of whose weights is zero, not even in its skip. */
export function randomNetwork(spec: NetworkSpec): Network {
  return { spec, weights: randomValues(weightCount(spec), 'network') };
}
