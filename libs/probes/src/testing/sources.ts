// Plasmas on the rays of transport, from a formula for f.
import { plasmaOf, type Vector3 } from '@ektlab/grids';
import { createRayFan, raysAt, wholeSphere, type Rays } from '@ektlab/transport';
import { expect } from 'vitest';
import { addEmission } from '../emission.js';
import type { ProbeSettings } from '../settings.js';
import type { Source } from '../source.js';
import { spectraOf } from '../spectra.js';
import { createTally } from '../tally.js';

/** f of the gluons (0) or the quarks (1). */
type Occupancy = (species: number, p: number, direction: Vector3) => number;

export function thermal(temperature: number, [vx, vy, vz]: Vector3 = [0, 0, 0]): Occupancy {
  const gamma = 1 / Math.sqrt(1 - vx * vx - vy * vy - vz * vz);
  return (species, p, [x, y, z]) =>
    1 / (Math.exp((gamma * p * (1 - vx * x - vy * y - vz * z)) / temperature) + 2 * species - 1);
}

/** As coarse as those of an event with the closure. */
export function eventRays({ isEven = true, time = 1 } = {}): Rays {
  const period = { geometry: 'bjorken', from: 0.2, to: 1 } as const;
  const fan = createRayFan({ ...period, squeeze: 10, azimuths: 12, polarStep: 0.6 });
  return raysAt(isEven ? fan : wholeSphere(fan), time);
}

const LOG_STEP = 0.25;
const NODES = Array.from({ length: 36 }, (_, node) => 0.01 * Math.exp(LOG_STEP * node));

export type Kind = Source['content']['kind'];

function valuesOf(kind: Kind, rays: Rays, f: Occupancy): Float32Array {
  const onRays = (value: (direction: Vector3) => number) =>
    Array.from(rays.x, (x, ray) => value([x, rays.y[ray], rays.z[ray]]));
  const moment = (species: number, n: number, direction: Vector3) =>
    NODES.reduce((sum, p) => sum + LOG_STEP * p ** (n + 1) * f(species, p, direction), 0);
  return Float32Array.from(
    [0, 1].flatMap((species) =>
      kind === 'nodes'
        ? NODES.flatMap((p) => onRays((direction) => f(species, p, direction)))
        : [2, 3, 4].flatMap((n) => onRays((direction) => moment(species, n, direction))),
    ),
  );
}

/** A row of cells, each of volume 1. */
export function sourceOf(kind: Kind, cells: Occupancy[], rays = eventRays()): Source {
  const values = cells.map((f) => valuesOf(kind, rays, f));
  const p = Float64Array.from(NODES.flatMap((node) => Array(rays.count).fill(node)));
  const ones = p.map(() => 1);
  return {
    rays,
    content:
      kind === 'nodes'
        ? { kind, p, perOccupancy: [ones, ones] }
        : { kind, perMoment: Array(6).fill(1) },
    places: cells.length,
    read: (place) => values[place],
    volume: 1,
  };
}

export const SETTINGS: ProbeSettings = {
  plasma: plasmaOf(3),
  lambda: 10,
  seed: 0,
  measure: 'transverse',
};

export function emitted(sources: Source | Source[], changes: Partial<ProbeSettings>, angle = 0) {
  const settings = { ...SETTINGS, ...changes };
  const tally = createTally(settings);
  for (const source of [sources].flat()) addEmission(tally, settings, source);
  return spectraOf(tally, settings, { psi2: angle, psi3: angle });
}

/** Each value is within this share of the one expected. */
export function expectNear(found: readonly number[], expected: readonly number[], share: number) {
  expect(found).toHaveLength(expected.length);
  const worst = Math.max(...found.map((value, at) => Math.abs(value / expected[at] - 1)));
  expect(worst, `${found} against ${expected}`).toBeLessThanOrEqual(share);
}
