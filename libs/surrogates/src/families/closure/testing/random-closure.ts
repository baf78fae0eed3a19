import { createRandom, dot } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { initialNetwork, type Network } from '@ektlab/networks';
import { createRayFan, raysAt, wholeSphere } from '@ektlab/transport';
import type { Cell, CellRays } from '../cell/cell.js';
import { CLOSURE_SHAPE, type Closure } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';

/** About the kernel's, at λ = 10. */
const LINEAR = [
  [5.15, -6.58, 2.17, 0, 0, 0, -1.02, 0.42, 0.27],
  [5.87, -7.4, 2.4, 0, 0, 0, -1.31, 0.7, 0.22],
  [7.57, -8.55, 2.71, 0.63, -0.09, 0.01, -1.07, 0.93, 0.18],
  [8.18, -9.06, 2.85, 0.64, 0.11, -0.05, -1.26, 1.32, 0.11],
  [9.42, -9.93, 3.08, 1.06, 0.07, -0.04, -1.13, 1.47, 0.11],
  [10.68, -10.76, 3.3, 1.26, 0.44, -0.14, -1.27, 2.06, 0.04],
];

/** Random weights of this size: whatever holds for them holds by construction. */
export function randomClosure(
  seed: number,
  size = 1,
  activation: Network['spec']['activation'] = 'silu',
): Closure {
  const { spec, weights } = initialNetwork({ ...CLOSURE_SHAPE, hidden: [10, 7], activation }, seed);
  const random = createRandom(seed, 'weights');
  return {
    plasma: GLUON_PLASMA,
    lambda: 10,
    linear: LINEAR,
    network: { spec, weights: weights.map(() => 0.2 * size * random.normal()) },
  };
}

const fan = createRayFan({
  geometry: 'box',
  from: 0,
  to: 1,
  squeeze: 3,
  azimuths: 24,
  polarStep: 0.5,
});
export const RAYS = raysAt(fan, 0);
/** The same, and then their mirror images. */
export const SPHERE = raysAt(wholeSphere(fan), 0);

/** A cell whose ray has a thermal spectrum of this temperature, times this occupancy. */
export function cellOf(
  ray: (x: number, y: number, z: number) => [temperature: number, occupancy: number],
  rays: CellRays = RAYS,
): Cell {
  const spectra = Array.from(rays.x, (x, at) => ray(x, rays.y[at], rays.z[at]));
  const moments = [3, 4, 5].flatMap((power) =>
    spectra.map(([temperature, occupancy]) => occupancy * temperature ** power),
  );
  return { rays, moments: Float32Array.from(moments) };
}

/** T^tt, T^tx and T^ty, and on the whole sphere T^tz. */
export function charges({ rays: { x, y, z, share }, moments }: Cell): number[] {
  const energies = Array.from(share, (each, ray) => each * moments[share.length + ray]);
  const axes = z[z.length - 1] < 0 ? [x, y, z] : [x, y];
  return [energies.map(() => 1), ...axes].map((along) => dot(energies, along));
}

/** The cell after collisions for this many 1/T. */
export function collided(closure: Closure, { rays, moments }: Cell, duration: number): Cell {
  const core = new ClosureCore(closure);
  core.setRays(rays);
  if (!core.load(moments)) throw new Error('The cell is empty.');
  const after = moments.slice();
  core.collide(duration / core.temperature(), after);
  return { rays, moments: after };
}
