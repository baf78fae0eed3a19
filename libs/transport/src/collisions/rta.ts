// Each ray relaxes to an equilibrium (a + b·n)⁻⁴ at the rate (u·v)/τ_R. The parameters are solved
// for so that this very step, on these very rays, keeps T^ττ and T^τi. The rates are those of the
// middle of the step, and the step is Crank-Nicolson's, whose error cancels the viscosity that
// splitting collisions from streaming would add. All species have that rate, and each relaxes to its
// thermal share of the equilibrium.
import { instantiate } from '@ektlab/base';
import { plasmaOf } from '@ektlab/grids';
import { landauFlow, type Flow } from '../fields/landau.js';
import { thermalShares } from '../fields/shares.js';
import type { Tensor } from '../fields/tensor.js';
import { HBAR_C, temperatureOf } from '../fields/units.js';
import { solvePositive } from '../rays/linear-system.js';
import { chargeCount, isEven, rayCount, type Rays } from '../rays/rays.js';
import {
  channelsOf,
  ENERGY_POWER,
  type CollisionModel,
  type Collisions,
  type RunOutline,
} from './collisions.js';

/** The a and b of a + b·n. */
type Linear = [a: number, bx: number, by: number, bz: number];

/** The exports of assembly/relaxation, which documents them and the layout below. */
interface Exports {
  useWholeSphere(): void;
  sumSpecies(values: number, bytes: number, species: number, to: number): void;
  sumTensor(values: number, bytes: number): void;
  setProgress(bytes: number, ...collisions: Linear): void;
  sumChange(values: number, bytes: number, pace: number, ...equilibrium: Linear): void;
  setEquilibrium(values: number, bytes: number, ...equilibrium: Linear): void;
  relax(values: number, bytes: number, part: number, ...change: Linear): void;
}
const HEADER_BYTES = 128;
const FLOATS_PER_RAY = 8;
const RESIDUALS = 10;
/** Which of the sums each entry of a matrix over (τ, x, y, z) is. */
const ENTRIES = [
  [0, 1, 2, 6],
  [1, 3, 4, 7],
  [2, 4, 5, 8],
  [6, 7, 8, 9],
];

/** A Newton step that changes the equilibrium by less than this share is applied to first order. */
const LINEAR = 2e-3;
const MOST_ITERATIONS = 40;

interface RelaxationSettings {
  /** 1/(τ_R T). */
  readonly rate: number;
}

/** Whether a + b·n is positive on every ray. */
function isPositive({ x, y, z }: Rays, a: number, bx: number, by: number, bz: number): boolean {
  if (a > 0 && a * a > bx * bx + by * by + bz * bz) return true;
  for (let ray = 0; ray < x.length; ray++) {
    if (!(a + bx * x[ray] + by * y[ray] + bz * z[ray] > 0)) return false;
  }
  return true;
}

export function createRelaxation({ rate }: RelaxationSettings, run: RunOutline): Collisions {
  const count = rayCount(run.fan);
  const bytes = 4 * count;
  const module = instantiate<Exports>('relaxation');
  const { sumSpecies, sumTensor, setProgress, sumChange, setEquilibrium, relax } = module.exports;
  module.allocate(HEADER_BYTES + FLOATS_PER_RAY * bytes);
  const shares = thermalShares(run.plasma);
  // The energies of each species, and those of the whole plasma.
  const parts = module.allocate(shares.length * bytes);
  const address = shares.length > 1 ? module.allocate(bytes) : parts;
  const held = new Float32Array(module.buffer(), parts, shares.length * count);
  const table = new Float32Array(module.buffer(), HEADER_BYTES, FLOATS_PER_RAY * count);
  const sums = new Float64Array(module.buffer(), 0, RESIDUALS + 4);
  if (!isEven(run.fan.w)) module.exports.useWholeSphere();
  const charges = chargeCount(run.fan.w);
  const entries = Int32Array.from(
    ENTRIES.slice(0, charges).flatMap((row) => row.slice(0, charges)),
  );
  const [matrix, change] = [new Float64Array(charges ** 2), new Float64Array(4)];
  const unknowns = change.subarray(0, charges);
  // Collisions in a fm at rest, over the fourth root of e.
  const perFm = (rate * temperatureOf(run.plasma, 1)) / HBAR_C;

  /** The flow in the middle of the step. Collisions change it, since they change the stress. */
  function middleFlow(duration: number): Flow {
    sumTensor(address, bytes);
    const tensor: Tensor = {
      tt: sums[0],
      tx: sums[1],
      ty: sums[2],
      xx: sums[3],
      xy: sums[4],
      yy: sums[5],
      zz: sums[9],
      tz: sums[6],
      xz: sums[7],
      yz: sums[8],
    };
    const flow = landauFlow(tensor);
    if (!flow.hasRestFrame) return flow;
    const scale = 1 / Math.sqrt(Math.sqrt(flow.e));
    const { ut, ux, uy, uz } = flow;
    const pace = duration * perFm * Math.sqrt(flow.e);
    sumChange(address, bytes, pace, scale * ut, -scale * ux, -scale * uy, -scale * uz);
    tensor.xx += sums[3] / 2;
    tensor.xy += sums[4] / 2;
    tensor.yy += sums[5] / 2;
    tensor.xz += sums[7] / 2;
    tensor.yz += sums[8] / 2;
    tensor.zz += sums[9] / 2;
    const middle = landauFlow(tensor);
    return middle.hasRestFrame ? middle : flow;
  }

  /** Leaves four times Newton's step in `change`, and returns its mean square effect. */
  function newtonStep(a: number, bx: number, by: number, bz: number): number {
    setEquilibrium(address, bytes, a, bx, by, bz);
    for (let at = 0; at < entries.length; at++) matrix[at] = sums[entries[at]];
    for (let i = 0; i < charges; i++) change[i] = sums[RESIDUALS + i];
    if (!solvePositive(matrix, unknowns)) return NaN;
    let decrement = 0;
    for (let i = 0; i < charges; i++) decrement += change[i] * sums[RESIDUALS + i];
    const square = a * sums[0] + bx * sums[1] + by * sums[2] + bz * sums[6];
    return (decrement * sums[0]) / (square * square);
  }

  /** False for a beam too narrow for the rays, where no equilibrium with its momentum is found. */
  function relaxTowards({ e, ut, ux, uy, uz }: Flow, rays: Rays): boolean {
    const scale = 1 / Math.sqrt(Math.sqrt(e));
    let a = scale * ut;
    let bx = -scale * ux;
    let by = -scale * uy;
    let bz = -scale * uz;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const effect = newtonStep(a, bx, by, bz);
      if (!(effect < Infinity)) return false;
      const da = change[0];
      const dx = change[1];
      const dy = change[2];
      const dz = change[3];
      if (effect < LINEAR ** 2) {
        for (let at = 0; at < shares.length; at++) {
          relax(parts + at * bytes, bytes, shares[at], da, dx, dy, dz);
        }
        return true;
      }
      // No ray's a + b·n may fall by more than half.
      let reach = 0.5;
      while (!isPositive(rays, a + reach * da, bx + reach * dx, by + reach * dy, bz + reach * dz)) {
        if ((reach /= 2) < 1e-9) return false;
      }
      a += (reach / 2) * da;
      bx += (reach / 2) * dx;
      by += (reach / 2) * dy;
      bz += (reach / 2) * dz;
    }
    return false;
  }

  /** False for a cell that is left as it is, since it has no rest frame or no equilibrium. */
  function relaxCell(values: Float32Array, rays: Rays, duration: number): boolean {
    held.set(values);
    if (address !== parts) sumSpecies(parts, bytes, shares.length, address);
    const flow = middleFlow(duration);
    if (!flow.hasRestFrame || flow.e === 0) return flow.hasRestFrame;
    const x = duration * perFm * Math.sqrt(Math.sqrt(flow.e));
    setProgress(bytes, x * flow.ut, -x * flow.ux, -x * flow.uy, -x * flow.uz);
    if (!relaxTowards(flow, rays)) return false;
    values.set(held);
    return true;
  }

  return {
    fill: (values, energies) => values.set(energies),
    prepare({ rays, duration }) {
      for (let ray = 0; ray < count; ray++) {
        const at = FLOATS_PER_RAY * (ray - (ray % 4)) + (ray % 4);
        [rays.x, rays.y, rays.z, rays.share].forEach(
          (field, i) => (table[at + 4 * i] = field[ray]),
        );
      }
      return (cells, paces) =>
        cells.map((values, at) => (relaxCell(values, rays, duration * (paces?.[at] ?? 1)) ? 0 : 1));
    },
  };
}

function relaxation(name: string, rate: number, nf: number): CollisionModel<RelaxationSettings> {
  const plasma = plasmaOf(nf);
  return {
    name,
    plasma,
    channels: channelsOf(plasma, [ENERGY_POWER]),
    rate,
    settings: { rate },
    worker: 'relaxation',
    create: createRelaxation,
  };
}

/** The conformal relaxation-time approximation, with τ_R = 5(η/s)/T, for `nf` flavours of quarks. */
export function rtaCollisions(etaOverS: number, nf = 0): CollisionModel {
  return relaxation('rta', 1 / (5 * etaOverS), nf);
}

/** Free streaming. */
export function noCollisions(nf = 0): CollisionModel {
  return relaxation('none', 0, nf);
}
