// If η/s depends on T, each cell's temperature sets a factor on its model's rates: its pace.
import type { Plasma } from '@ektlab/grids';
import { landauFlow } from '../fields/landau.js';
import { temperatureOf } from '../fields/units.js';
import { tensorOfRays, type Rays } from '../rays/rays.js';
import { ENERGY_POWER, type Channel, type CollisionModel } from './collisions.js';

/** In GeV. A table has nodes at even steps in ln T between these, and is constant beyond them. */
const [COLDEST, HOTTEST] = [0.005, 10];
const NODES = 4096;
const LOG_STEP = Math.log(HOTTEST / COLDEST) / (NODES - 1);

type Paced = Pick<CollisionModel, 'paces'>;

/** The temperatures in GeV at which a model's `paces` are given. */
export function paceTemperatures(): Float64Array {
  return new Float64Array(NODES).map((_, node) => COLDEST * Math.exp(node * LOG_STEP));
}

export function paceAt({ paces }: Paced, temperature: number): number {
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

/** Gives the factor that its temperature sets for a cell with these values. */
export function createPacer(
  model: Paced,
  plasma: Plasma,
  channels: readonly Channel[],
  rays: Rays,
): (values: Float32Array) => number {
  if (!model.paces) return () => 1;
  const starts = channels.flatMap(({ power }, at) =>
    power === ENERGY_POWER ? at * rays.count : [],
  );
  const energies = new Float64Array(rays.count);
  return (values) => {
    energies.fill(0);
    for (const start of starts) {
      for (let ray = 0; ray < rays.count; ray++) energies[ray] += values[start + ray];
    }
    return paceAt(model, temperatureOf(plasma, landauFlow(tensorOfRays(rays, energies)).e));
  };
}
