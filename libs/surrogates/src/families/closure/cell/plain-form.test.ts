import { plasmaOf } from '@ektlab/grids';
import { loadEngine } from '@ektlab/networks';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import {
  cellOf,
  charges,
  collided,
  randomClosure,
  RAYS,
  SPHERE,
} from '../testing/random-closure.js';
import { closureRates } from './graph.js';

/** It is at rest with T = 1, and has every harmonic that its rays can hold. */
function unevenCell(plasma, rays) {
  const odd = Number(rays === SPHERE);
  const { moments } = cellOf(
    (x, y, z) => [
      1 / Math.hypot(1, 2 * z + odd * (x - 0.4 * y), 0.8 * (x + y)),
      ...[0.8 + 0.3 * (x * x - y * y), 0.3 + 0.2 * x * y].slice(0, plasma.species.length),
    ],
    rays,
  );
  // A departure in the number and in p² leaves the cell at rest.
  const tilted = moments.map((value, at) => {
    const [channel, ray] = [Math.floor(at / rays.count), at % rays.count];
    const tilt = Math.exp(odd * rays.z[ray] + 0.7 * rays.x[ray] - 0.5 * rays.y[ray]);
    return value * (1 + [0.2, 0, 0.3, 0.1, 0, 0.6][channel] * tilt);
  });
  const temperature = charges({ rays, moments }, plasma)[0] ** 0.25;
  return tilted.map((value, at) => value / temperature ** (3 + (Math.floor(at / rays.count) % 3)));
}

test.each([
  { activation: 'silu', nf: 0, rays: RAYS },
  { activation: 'relu', nf: 0, rays: SPHERE, bands: [0, 2], hidden: [5] },
  { activation: 'ramp', nf: 3, rays: RAYS, bands: [0, 1, 2], hidden: [13, 2, 1] },
  { activation: 'tanh', nf: 3, rays: SPHERE },
  { activation: 'elu', nf: 2, rays: RAYS, bands: [], size: 3 },
  { activation: 'gelu', nf: 0, rays: RAYS, bands: [1, 4], hidden: [] },
] as const)(
  'the SIMD core follows the plain form with $activation and $nf flavours',
  async ({ nf, rays, size = 1.5, ...form }) => {
    const { count } = rays;
    const plasma = plasmaOf(nf);
    const channels = 3 * plasma.species.length;
    const closure = randomClosure(5, size, { ...form, plasma });
    const moments = unevenCell(plasma, rays);
    const byRay = (columns) =>
      Float32Array.from(range(count).flatMap((ray) => columns.map((column) => column[ray])));
    const byChannel = (values) => range(channels).map((at) => values.subarray(at * count));

    const program = await (
      await loadEngine()
    ).compile({
      inputs: { moments: [1, count, channels], direction: [1, count, 3], share: [1, count, 1] },
      compute: (tf, cell) => ({ rates: closureRates(tf, closure, cell as never) }),
    });
    const { rates } = await program.run({
      moments: byRay(byChannel(moments)),
      direction: byRay([rays.x, rays.y, rays.z]),
      share: byRay([rays.share]),
    });
    await program.close();

    const largest = Math.max(...rates.map(Math.abs));
    const step = 2e-3 / largest;
    const after = collided(closure, { rays, moments }, step).moments;
    const own = byRay(byChannel(after.map((value, at) => (value - moments[at]) / step)));
    const errors = own.map((value, at) => Math.abs(value - rates[at]) / largest);
    expect(Math.max(...errors)).toBeLessThan(0.003);
  },
);
