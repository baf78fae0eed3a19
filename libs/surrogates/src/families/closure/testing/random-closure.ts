import { createRandom, dot } from '@ektlab/base';
import { GLUON_PLASMA, type Plasma } from '@ektlab/grids';
import { initialNetwork, type Network } from '@ektlab/networks';
import { createRayFan, raysAt, wholeSphere } from '@ektlab/transport';
import { range, sum } from 'd3-array';
import { inverse, Matrix } from 'ml-matrix';
import type { Cell, CellRays } from '../cell/cell.js';
import { entropyMatrix, thermalShares } from '../cell/channels.js';
import { shapeOf, type Closure, type LinearRates } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';
import { inputsOf } from '../cell/design.js';

/** For each band, the rate of its slowest mode that is not conserved. */
const SLOWEST = [0.2, 0.25, 0.3, 0.4, 0.5, 0.65];
/** How much faster each species' number, energy and p² decay. */
const FASTER = [7, 1, 0];

/** Rates of about the kernel's size at λ = 10, which raise the entropy and keep energy and momentum. */
function linearRatesOf(plasma: Plasma): LinearRates {
  const entropy = new Matrix(entropyMatrix(plasma));
  const channels = range(entropy.rows);
  const one = Matrix.eye(entropy.rows);
  const heat = Matrix.columnVector(channels.map((at) => 3 + (at % 3)));
  const dual = heat.transpose().mmul(entropy);
  const unconserved = Matrix.sub(one, heat.mmul(dual).div(dual.mmul(heat).get(0, 0)));
  const covariance = inverse(entropy);
  const faster = Matrix.diag(channels.map((at) => FASTER[at % 3] / covariance.get(at, at)));
  // What a heating would change decays only at the slowest rate.
  const stiff = unconserved.mmul(covariance).mmul(faster).mmul(unconserved).mul(4);
  return SLOWEST.map((rate, band) =>
    Matrix.mul(band < 2 ? unconserved : one, rate)
      .add(stiff)
      .to1DArray(),
  );
}

interface RandomForm {
  readonly plasma?: Plasma;
  readonly activation?: Network['spec']['activation'];
  readonly bands?: readonly number[];
  readonly hidden?: readonly number[];
}

/** Random weights of this size, with every input: whatever holds for them holds by construction. */
export function randomClosure(seed: number, size = 1, form: RandomForm = {}): Closure {
  const { plasma = GLUON_PLASMA, activation = 'silu', bands = range(5), hidden = [10, 7] } = form;
  const { cellInputs, rayInputs } = inputsOf(plasma);
  const design = {
    cellInputs: [...cellInputs.keys()],
    rayInputs: [...rayInputs.keys()],
    bands,
    hardestSeen: 2,
    veil: 0.1,
  };
  const { context, ...shape } = shapeOf(design, plasma);
  const spec = { ...shape, hidden, activation, context: { ...context, hidden: [5] } };
  const random = createRandom(seed, 'weights');
  const weights = initialNetwork(spec, seed).weights.map(() => 0.12 * size * random.normal());
  return { plasma, lambda: 7, linear: linearRatesOf(plasma), design, network: { spec, weights } };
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

/** A cell whose ray has a thermal spectrum of this temperature, times each species' occupancy. */
export function cellOf(
  ray: (x: number, y: number, z: number) => [temperature: number, ...occupancies: number[]],
  rays: CellRays = RAYS,
): Cell {
  const spectra = Array.from(rays.x, (x, at) => ray(x, rays.y[at], rays.z[at]));
  const moments = range(1, spectra[0].length).flatMap((species) =>
    [3, 4, 5].flatMap((power) => spectra.map((own) => own[species] * own[0] ** power)),
  );
  return { rays, moments: Float32Array.from(moments) };
}

/** T^tt, T^tx and T^ty, and on the whole sphere T^tz, over those of the thermal plasma at T = 1. */
export function charges({ rays, moments }: Cell, plasma = GLUON_PLASMA): number[] {
  const { x, y, z, share } = rays;
  const shares = thermalShares(plasma);
  const energies = Array.from(share, (each, ray) =>
    sum(range(1, shares.length, 3), (at) => each * shares[at] * moments[at * share.length + ray]),
  );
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
