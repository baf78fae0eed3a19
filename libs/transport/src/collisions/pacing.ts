// How fast each cell collides, as a factor on its model's rates. The factor follows the cell's
// temperature if η/s does, and in a run from τ = 0 it is 0 until the cell has formed.
import type { Plasma } from '@ektlab/grids';
import { landauFlow } from '../fields/landau.js';
import { HBAR_C, temperatureOf } from '../fields/units.js';
import { tensorOfRays } from '../rays/rays.js';
import {
  ENERGY_POWER,
  type Channel,
  type CollisionModel,
  type CollisionStep,
} from './collisions.js';

/** In GeV. A table has nodes at even steps in ln T between these, and is constant beyond them. */
const [COLDEST, HOTTEST] = [0.005, 10];
const NODES = 4096;
const LOG_STEP = Math.log(HOTTEST / COLDEST) / (NODES - 1);

/** Plain data. With neither part, every cell collides at its model's own rate. */
export interface Pacing {
  /** The factor at each of `paceTemperatures`. */
  readonly paces?: Float64Array;
  /** The τT, times that factor and in natural units, at which a cell has formed. */
  readonly onset?: number;
}

/** The temperatures in GeV at which a model's `paces` are given. */
export function paceTemperatures(): Float64Array {
  return new Float64Array(NODES).map((_, node) => COLDEST * Math.exp(node * LOG_STEP));
}

export function paceAt({ paces }: Pacing, temperature: number): number {
  if (!paces) return 1;
  const place = Math.min(Math.max(Math.log(temperature / COLDEST) / LOG_STEP, 0), NODES - 1);
  const node = Math.min(Math.floor(place), NODES - 2);
  return paces[node] + (place - node) * (paces[node + 1] - paces[node]);
}

/** The rate in units of T that no cell passes while the hottest cools between these temperatures. */
export function fastestRate(model: CollisionModel, first: number, last = first): number {
  const { rate, paces } = model;
  if (!paces) return rate;
  let most = Math.max(paceAt(model, first), paceAt(model, last));
  paceTemperatures().forEach((temperature, node) => {
    if (temperature < first) most = Math.max(most, paces[node] * Math.min(temperature / last, 1));
  });
  return rate * most;
}

/** τ over the time at which a cell forms, to the power 3/4, for a cell that now has this T^ττ. */
export function maturityOf(pacing: Pacing, plasma: Plasma, energy: number, time: number): number {
  const temperature = temperatureOf(plasma, energy);
  return (time * temperature * paceAt(pacing, temperature)) / (HBAR_C * (pacing.onset ?? 0));
}

/** Gives the factor of a cell with these values and this T^ττ, in one step. */
export function createPacer(
  pacing: Pacing,
  plasma: Plasma,
  channels: readonly Channel[],
  { time, duration, rays }: CollisionStep,
): (values: Float32Array, energy: number) => number {
  const starts = channels.flatMap(({ power }, at) =>
    power === ENERGY_POWER ? at * rays.count : [],
  );
  const energies = new Float64Array(rays.count);

  function temperatureIn(values: Float32Array): number {
    energies.fill(0);
    for (const start of starts) {
      for (let ray = 0; ray < rays.count; ray++) energies[ray] += values[start + ray];
    }
    return temperatureOf(plasma, landauFlow(tensorOfRays(rays, energies)).e);
  }

  /** The share of the step that lies after the cell has formed. */
  function formedShare(energy: number): number {
    const formed = time * maturityOf(pacing, plasma, energy, time) ** (-4 / 3);
    return Math.min(Math.max(0.5 + (time - formed) / duration, 0), 1);
  }

  return (values, energy) => {
    const share = pacing.onset ? formedShare(energy) : 1;
    return share > 0 && pacing.paces ? share * paceAt(pacing, temperatureIn(values)) : share;
  };
}
