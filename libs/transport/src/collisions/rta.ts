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
import { rayCount, type Rays } from '../rays/rays.js';
import {
  channelsOf,
  ENERGY_POWER,
  type CollisionModel,
  type Collisions,
  type RunOutline,
} from './collisions.js';

/** The exports of assembly/relaxation, which documents them and the layout below. */
interface Exports {
  sumSpecies(values: number, bytes: number, species: number, to: number): void;
  sumTensor(values: number, bytes: number): void;
  setProgress(bytes: number, a: number, bx: number, by: number): void;
  sumChange(values: number, bytes: number, a: number, bx: number, by: number): void;
  setEquilibrium(values: number, bytes: number, a: number, bx: number, by: number): void;
  relax(values: number, bytes: number, part: number, a: number, bx: number, by: number): void;
}
const HEADER_BYTES = 128;
const FLOATS_PER_RAY = 7;

/** A Newton step that changes the equilibrium by less than this share is applied to first order. */
const LINEAR = 2e-3;
const MOST_ITERATIONS = 40;

interface RelaxationSettings {
  /** 1/(τ_R T). */
  readonly rate: number;
}

/** Whether a + b·n is positive on every ray. The first ring is the widest. */
function isPositive({ x, y, azimuths }: Rays, a: number, bx: number, by: number): boolean {
  if (a > 0 && a * a > bx * bx + by * by) return true;
  for (let ray = 0; ray < azimuths; ray++) if (!(a + bx * x[ray] + by * y[ray] > 0)) return false;
  return true;
}

export function createRelaxation({ rate }: RelaxationSettings, run: RunOutline): Collisions {
  const count = rayCount(run.fan);
  const bytes = 4 * count;
  const module = instantiate<Exports>('relaxation');
  const { sumSpecies, sumTensor, setProgress, sumChange, setEquilibrium, relax } = module.exports;
  module.allocate(HEADER_BYTES + FLOATS_PER_RAY * bytes);
  const shares = thermalShares(run.plasma);
  // The energies of the whole plasma, and those of each species.
  const [address, parts] = [1, shares.length].map((rows) => module.allocate(rows * bytes));
  const held = new Float32Array(module.buffer(), parts, shares.length * count);
  const table = new Float32Array(module.buffer(), HEADER_BYTES, FLOATS_PER_RAY * count);
  const sums = new Float64Array(module.buffer(), 0, 9);
  const [matrix, change] = [new Float64Array(9), new Float64Array(3)];

  function setRates({ e, ut, ux, uy }: Flow, duration: number): void {
    const x = (duration * rate * temperatureOf(run.plasma, e)) / HBAR_C;
    setProgress(bytes, x * ut, -x * ux, -x * uy);
  }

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
      zz: 0,
      tz: 0,
      xz: 0,
      yz: 0,
    };
    const flow = landauFlow(tensor);
    if (!flow.hasRestFrame) return flow;
    setRates(flow, duration);
    const scale = 1 / Math.sqrt(Math.sqrt(flow.e));
    sumChange(address, bytes, scale * flow.ut, -scale * flow.ux, -scale * flow.uy);
    tensor.xx += sums[3] / 2;
    tensor.xy += sums[4] / 2;
    tensor.yy += sums[5] / 2;
    const middle = landauFlow(tensor);
    return middle.hasRestFrame ? middle : flow;
  }

  /** Leaves four times Newton's step in `change`, and returns its mean square effect. */
  function newtonStep(a: number, bx: number, by: number): number {
    setEquilibrium(address, bytes, a, bx, by);
    for (let i = 0; i < 3; i++) {
      matrix[i] = sums[i];
      change[i] = sums[6 + i];
    }
    matrix[4] = sums[3];
    matrix[5] = sums[4];
    matrix[8] = sums[5];
    if (!solvePositive(matrix, change)) return NaN;
    const decrement = change[0] * sums[6] + change[1] * sums[7] + change[2] * sums[8];
    const square = a * sums[0] + bx * sums[1] + by * sums[2];
    return (decrement * sums[0]) / (square * square);
  }

  /** False for a beam too narrow for the rays, where no equilibrium with its momentum is found. */
  function relaxTowards({ e, ut, ux, uy }: Flow, rays: Rays): boolean {
    const scale = 1 / Math.sqrt(Math.sqrt(e));
    let a = scale * ut;
    let bx = -scale * ux;
    let by = -scale * uy;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const effect = newtonStep(a, bx, by);
      if (!(effect < Infinity)) return false;
      if (effect < LINEAR ** 2) {
        for (let at = 0; at < shares.length; at++) {
          relax(parts + at * bytes, bytes, shares[at], change[0], change[1], change[2]);
        }
        return true;
      }
      // No ray's a + b·n may fall by more than half.
      let reach = 0.5;
      while (
        !isPositive(rays, a + reach * change[0], bx + reach * change[1], by + reach * change[2])
      ) {
        if ((reach /= 2) < 1e-9) return false;
      }
      a += (reach / 2) * change[0];
      bx += (reach / 2) * change[1];
      by += (reach / 2) * change[2];
    }
    return false;
  }

  /** False for a cell that is left as it is, since it has no rest frame or no equilibrium. */
  function relaxCell(values: Float32Array, rays: Rays, duration: number): boolean {
    held.set(values);
    sumSpecies(parts, bytes, shares.length, address);
    const flow = middleFlow(duration);
    if (!flow.hasRestFrame || flow.e === 0) return flow.hasRestFrame;
    setRates(flow, duration);
    if (!relaxTowards(flow, rays)) return false;
    values.set(held);
    return true;
  }

  return {
    fill: (values, energies) => values.set(energies),
    prepare({ rays, duration }) {
      for (let ray = 0; ray < count; ray++) {
        const at = FLOATS_PER_RAY * (ray - (ray % 4)) + (ray % 4);
        [table[at], table[at + 4], table[at + 8]] = [rays.x[ray], rays.y[ray], rays.share[ray]];
      }
      return (cells) => cells.map((values) => (relaxCell(values, rays, duration) ? 0 : 1));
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
