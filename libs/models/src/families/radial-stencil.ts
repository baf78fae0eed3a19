/** Cubic interpolation from one set of momenta to another, with factors folded in. */
export interface RadialStencil {
  /** For each target, the first of its four sources. */
  readonly first: Int32Array;
  readonly weights: Float64Array;
}

/** Momenta, and the factor that makes the values at them tend to a constant as p → 0. */
export interface RadialNodes {
  readonly p: Float64Array;
  readonly factor: (p: number) => number;
}

/**
 * Interpolates value × `from.factor` in ln p, and multiplies by `to.factor`. Below the sources the
 * product stays constant, and above them it falls off as a thermal tail at T = 1 does.
 */
export function createRadialStencil(from: RadialNodes, to: RadialNodes): RadialStencil {
  const nodes = from.p.map(Math.log);
  const factors = from.p.map(from.factor);
  const last = nodes.length - 1;
  const first = new Int32Array(to.p.length);
  const weights = new Float64Array(4 * to.p.length);
  let cell = 0;
  to.p.forEach((p, target) => {
    const x = Math.min(Math.max(Math.log(p), nodes[0]), nodes[last]);
    while (cell < last - 1 && nodes[cell + 1] < x) cell++;
    const start = Math.min(Math.max(cell - 1, 0), last - 3);
    const outer = to.factor(p) * Math.exp(Math.min(0, from.p[last] - p));
    first[target] = start;
    for (let j = start; j < start + 4; j++) {
      let weight = outer * factors[j];
      for (let k = start; k < start + 4; k++) {
        if (k !== j) weight *= (x - nodes[k]) / (nodes[j] - nodes[k]);
      }
      weights[4 * target + j - start] = weight;
    }
  });
  return { first, weights };
}

/** Equally spaced entries of an array. */
export interface Strided {
  readonly values: Float32Array | Float64Array;
  readonly start: number;
  readonly stride: number;
}

export function applyStencil({ first, weights }: RadialStencil, from: Strided, to: Strided): void {
  const { values, stride } = from;
  for (let target = 0; target < first.length; target++) {
    const at = from.start + first[target] * stride;
    to.values[to.start + target * to.stride] =
      weights[4 * target] * values[at] +
      weights[4 * target + 1] * values[at + stride] +
      weights[4 * target + 2] * values[at + 2 * stride] +
      weights[4 * target + 3] * values[at + 3 * stride];
  }
}
