// A Rosenbrock-W method of two stages. With S = (1 − γhJ)⁻¹ and k = S F(f), a step adds
// h k + h S (F(f + hk/2) − k), whose second term estimates the error. It is of second order with
// any J, and this γ keeps it stable when J is off by a factor of three.
import { deriveSeed } from '@ektlab/base';
import { mostOccupancy } from '@ektlab/grids';
import type { RestGrid } from './rest-grid.js';

const GAMMA = (3 + Math.sqrt(3)) / 6;
/** A step's second term may move this share of what the whole step moves, and this of the energy. */
const MOST_CORRECTION = 0.5;
const NEGLIGIBLE = 1e-3;
/** A node keeps at least this share of its f in one stage, and a fermion's of its 1 − f too. */
const LEAST_KEPT = 0.1;
const MOST_HALVINGS = 8;

interface Advance {
  readonly grid: RestGrid;
  /** The time that passes on each ray in the cell's unit, over the whole step of the run. */
  readonly times: Float64Array;
  /** The fewest steps to take. */
  readonly steps: number;
  readonly seed: number;
}

/** `start` after its collisions, or nothing if even short steps fail. */
export function advance(
  start: Float64Array,
  { grid: { solver, plasma, p }, times, steps, seed }: Advance,
): Float64Array | undefined {
  const rays = times.length;

  function energyOf(values: Float64Array): number {
    let sum = 0;
    for (let shell = 0, node = 0; node < values.length; shell++) {
      const momentum = p[shell % p.length];
      for (let ray = 0; ray < rays; ray++, node++) {
        sum += momentum * solver.volume[node] * Math.abs(values[node]);
      }
    }
    return sum;
  }

  function paced(rate: Float64Array, share: number): Float64Array {
    for (let shell = 0; shell < rate.length; shell += rays) {
      for (let ray = 0; ray < rays; ray++) rate[shell + ray] *= share * times[ray];
    }
    return rate;
  }

  function moved(f: Float64Array, change: Float64Array, factor: number): Float64Array {
    const to = new Float64Array(f.length);
    let node = 0;
    for (const species of plasma.species) {
      const most = (1 - LEAST_KEPT) * mostOccupancy(species);
      for (const end = node + p.length * rays; node < end; node++) {
        const kept = LEAST_KEPT * f[node];
        to[node] = Math.min(Math.max(f[node] + factor * change[node], kept), kept + most);
      }
    }
    return to;
  }

  /**
   * `f`, raised so that it falls with p on each ray. Streaming and noise leave dips, at which
   * stimulated emission would give J a growing mode, and S a pole.
   */
  function withoutDips(f: Float64Array): Float64Array {
    const raised = f.slice();
    const size = p.length * rays;
    for (let first = 0; first < f.length; first += size) {
      for (let node = first + size - rays - 1; node >= first; node--) {
        raised[node] = Math.max(raised[node], raised[node + rays]);
      }
    }
    return raised;
  }

  const allowance = NEGLIGIBLE * energyOf(start);

  /** A step that fails is taken as two, each with scatterings of its own. */
  function step(
    f: Float64Array,
    share: number,
    draw: number,
    halvings: number,
  ): Float64Array | undefined {
    const rateOf = solver.withSeed(draw);
    const solve = solver.linearize(withoutDips(f), GAMMA * share, times);
    const change = solve(paced(rateOf(f), share));
    const middle = paced(rateOf(moved(f, change, 0.5)), share);
    for (let node = 0; node < f.length; node++) middle[node] -= change[node];
    const correction = solve(middle);
    const most = MOST_CORRECTION * energyOf(change) + allowance;
    for (let node = 0; node < f.length; node++) change[node] += correction[node];
    if (energyOf(correction) <= most && most < Infinity) return moved(f, change, 1);
    if (halvings === MOST_HALVINGS) return undefined;
    const halfway = step(f, share / 2, deriveSeed(draw, 0), halvings + 1);
    return halfway && step(halfway, share / 2, deriveSeed(draw, 1), halvings + 1);
  }

  let f: Float64Array | undefined = start;
  for (let index = 0; f && index < steps; index++)
    f = step(f, 1 / steps, deriveSeed(seed, index), 0);
  return f;
}
