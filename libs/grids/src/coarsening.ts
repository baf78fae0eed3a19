import { InputError } from '@ektlab/base';
import { thermalState } from './equilibrium.js';
import type { Grid } from './grid.js';
import { locate } from './stencil.js';

/** The paper's map Ω from a fine grid to a coarse one. */
export interface Coarsening {
  /** Ω on f or on ∂f/∂t. It conserves number exactly; energy and equilibrium, approximately. */
  apply(values: Float64Array): Float64Array;
  /**
   * Ω on a state, times the factor at each momentum that takes the fine grid's thermal state at
   * `temperature` to the coarse grid's. So f − f_eq = 0 stays zero, and f stays positive.
   */
  applyKeepingEquilibrium(f: Float64Array, temperature: number): Float64Array;
}

/** The wedges of one axis. Knot `i` belongs to node `i % count`, which closes a periodic axis. */
interface Wedges {
  readonly knots: Float64Array;
  readonly count: number;
}

/** For each coarse node, the share that it takes of each fine node's particles. */
type Overlaps = readonly ReadonlyMap<number, number>[];

function wedgesOf(grid: Grid): Wedges[] {
  const [momenta, polar, azimuths] = grid.shape;
  return [
    { knots: grid.p, count: momenta },
    { knots: polar > 1 ? grid.cosTheta : Float64Array.of(-1, 1), count: polar },
    { knots: Float64Array.of(...grid.phi, 2 * Math.PI), count: azimuths },
  ];
}

function wedgeValues({ knots, count }: Wedges, x: number): [node: number, value: number][] {
  const { below, fraction } = locate(knots, x);
  return [
    [below % count, 1 - fraction],
    [(below + 1) % count, fraction],
  ];
}

/** Ω_αi = ∫ w_i ω_α / ∫ w_i. The product is quadratic between knots, so two Gauss points are exact. */
function overlapsOf(fine: Wedges, coarse: Wedges): Overlaps {
  const knots = [...new Set([...fine.knots, ...coarse.knots])].sort((a, b) => a - b);
  const overlaps = Array.from({ length: coarse.count }, () => new Map<number, number>());
  const widths = new Float64Array(fine.count);
  for (let k = 1; k < knots.length; k++) {
    const half = (knots[k] - knots[k - 1]) / 2;
    for (const offset of [1 - 1 / Math.sqrt(3), 1 + 1 / Math.sqrt(3)]) {
      const x = knots[k - 1] + half * offset;
      for (const [i, w] of wedgeValues(fine, x)) {
        widths[i] += half * w;
        for (const [alpha, omega] of wedgeValues(coarse, x)) {
          overlaps[alpha].set(i, (overlaps[alpha].get(i) ?? 0) + half * w * omega);
        }
      }
    }
  }
  return overlaps.map((row) => new Map([...row].map(([i, overlap]) => [i, overlap / widths[i]])));
}

/** Applies one axis's Ω to an array laid out as [outer][count][inner]. */
function contract(
  values: Float64Array,
  overlaps: Overlaps,
  count: number,
  inner: number,
): Float64Array {
  const outer = values.length / (count * inner);
  const result = new Float64Array(outer * overlaps.length * inner);
  overlaps.forEach((row, alpha) => {
    for (const [i, share] of row) {
      for (let block = 0; block < outer; block++) {
        const from = (block * count + i) * inner;
        const to = (block * overlaps.length + alpha) * inner;
        for (let k = 0; k < inner; k++) result[to + k] += share * values[from + k];
      }
    }
  });
  return result;
}

/** Ω between two grids with the same cutoffs. The coarse one may have more symmetry. */
export function createCoarsening(fine: Grid, coarse: Grid): Coarsening {
  const [fineRange, coarseRange] = [fine, coarse].map(({ p }) => [p[0], p[p.length - 1]]);
  if (fineRange.some((cutoff, end) => Math.abs(cutoff / coarseRange[end] - 1) > 1e-12)) {
    throw new InputError(
      `The fine grid has p from ${fineRange.join(' to ')}, and the coarse grid from ` +
        `${coarseRange.join(' to ')}. Give both the same pmin and pmax.`,
    );
  }
  const coarseWedges = wedgesOf(coarse);
  const overlaps = wedgesOf(fine).map((wedges, axis) => overlapsOf(wedges, coarseWedges[axis]));

  function apply(values: Float64Array): Float64Array {
    let particles: Float64Array = values.map((value, node) => value * fine.volume[node]);
    particles = contract(particles, overlaps[0], fine.shape[0], fine.rays);
    particles = contract(particles, overlaps[1], fine.shape[1], fine.shape[2]);
    particles = contract(particles, overlaps[2], fine.shape[2], 1);
    return particles.map((count, node) => count / coarse.volume[node]);
  }

  return {
    apply,
    applyKeepingEquilibrium(f, temperature) {
      const image = apply(thermalState(fine, temperature));
      const thermal = thermalState(coarse, temperature);
      return apply(f).map((value, node) => (value / image[node]) * thermal[node]);
    },
  };
}
