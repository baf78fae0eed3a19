import { countOf, fromUnit, toUnit, type Distribution } from '../distribution.js';
import { normal, type Random } from '../random.js';

export const K = {
  floor: 1,
  scale: 1,
  cat: 1,
  prior: 1,
  gamma: 0.15,
  cap: 25,
  power: 1,
  cand: 24,
  bad: 1,
  cell: 0.4,
  fp: 1,
};

/** A point of the unit cube, with a coordinate for each parameter. */
export type Point = readonly number[];

/** One parameter, and how far a kernel reaches along it. */
export interface Axis {
  distribution: Distribution;
  /** A Gaussian's standard deviation, or for categories the chance of drawing one afresh. */
  bandwidth: number;
}

/** Bandwidths that follow the spread of the good points, and narrow as the trials add up. */
export function fitAxes(
  distributions: readonly Distribution[],
  good: readonly Point[],
  weights: readonly number[],
  trials: number,
): Axis[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const mean = (term: (point: Point) => number): number =>
    good.reduce((sum, point, i) => sum + weights[i] * term(point), 0) / total;

  return distributions.map((distribution, i) => {
    if (distribution.type === 'categorical') {
      return { distribution, bandwidth: Math.min(0.9, (K.cat * 2) / (good.length + 2)) };
    }
    const centre = mean((point) => point[i]);
    const spread = Math.sqrt(mean((point) => (point[i] - centre) ** 2));
    const scott = K.scale * spread * good.length ** (-1 / (distributions.length + 4));
    const floor = Math.max(K.floor * 0.1 * (20 / trials) ** K.fp, K.cell / countOf(distribution));
    return { distribution, bandwidth: Math.max(scott, floor) };
  });
}

/** A weighted sum of product kernels, one on each point, and of the uniform density. */
export class ParzenEstimator {
  constructor(
    private readonly axes: readonly Axis[],
    private readonly points: readonly Point[],
    private readonly weights: readonly number[],
  ) {}

  /** The density at `at`, up to a constant factor. */
  density(at: Point): number {
    const { axes, points, weights } = this;
    // A kernel is exp(peak − Σ cost), where cost is slope·distance², or `miss` for another category.
    const slopes = new Float64Array(axes.length);
    const misses = new Float64Array(axes.length);
    let peak = 0;
    axes.forEach(({ distribution, bandwidth }, i) => {
      if (distribution.type === 'categorical') {
        const same = bandwidth + (1 - bandwidth) * countOf(distribution);
        misses[i] = Math.log(same / bandwidth);
        peak += Math.log(same);
      } else {
        slopes[i] = 0.5 / bandwidth ** 2;
        peak -= Math.log(Math.sqrt(2 * Math.PI) * bandwidth);
      }
    });

    let sum = K.prior * Math.exp(-peak);
    for (let k = 0; k < points.length; k++) {
      const point = points[k];
      let cost = 0;
      for (let i = 0; i < at.length; i++) {
        const distance = at[i] - point[i];
        if (distance !== 0) cost += slopes[i] * distance * distance + misses[i];
      }
      sum += weights[k] * Math.exp(-cost);
    }
    return Math.log(sum);
  }

  /** Draws a point whose first coordinates are `given`. */
  sample(given: Point, random: Random): Point {
    const total = this.weights.reduce((sum, weight) => sum + weight, K.prior);
    let rest = random() * total;
    const centre = this.points.find((_, k) => (rest -= this.weights[k]) < 0);

    return this.axes.map(({ distribution, bandwidth }, i) => {
      if (i < given.length) return given[i];
      let unit = random();
      if (centre && distribution.type === 'categorical') {
        if (random() > bandwidth) unit = centre[i];
      } else if (centre) {
        do unit = centre[i] + bandwidth * normal(random);
        while (unit < 0 || unit > 1);
      }
      return toUnit(distribution, fromUnit(distribution, unit));
    });
  }
}
