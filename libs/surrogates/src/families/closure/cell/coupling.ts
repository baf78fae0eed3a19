// The linear rates at any λ, from those that were measured at a few.
import type { Plasma } from '@ektlab/grids';
import { bisectLeft, sum } from 'd3-array';
import { closureViscosity, type LinearRates } from './closure.js';

export interface CouplingNode {
  readonly lambda: number;
  readonly linear: LinearRates;
}

/** A cubic in ln λ passes through the nearest nodes. */
const NEAREST = 4;

/**
 * `nodes` ascend in λ. The rates grow about as λ², so their overall factor is interpolated as a
 * logarithm, and the rest as it is, which keeps the laws of conservation.
 */
export function linearRatesAt(
  plasma: Plasma,
  nodes: readonly CouplingNode[],
  lambda: number,
): LinearRates {
  const above = bisectLeft(
    nodes.map((node) => node.lambda),
    lambda,
  );
  const first = Math.max(Math.min(above - NEAREST / 2, nodes.length - NEAREST), 0);
  const near = nodes.slice(first, first + NEAREST);
  const weights = near.map((node) =>
    near
      .filter((other) => other !== node)
      .reduce(
        (w, other) => (w * Math.log(lambda / other.lambda)) / Math.log(node.lambda / other.lambda),
        1,
      ),
  );
  const viscosities = near.map(({ linear }) => closureViscosity({ plasma, linear }));
  const viscosity = viscosities.reduce((product, each, at) => product * each ** weights[at], 1);
  const factors = weights.map((weight, at) => (weight * viscosities[at]) / viscosity);
  return near[0].linear.map((matrix, band) =>
    matrix.map((_, entry) => sum(near, ({ linear }, at) => factors[at] * linear[band][entry])),
  );
}
