// The energies (a·φ(n))⁻², with φ the harmonics up to l = 2, maximise Σ share √energy at given T^μν.
// The family holds the glasma start and every moving equilibrium. Its parameters minimise the
// convex Σ share/(a·φ) + a·target + ε|a_stress|²/2. So T^ττ and T^τi are always matched, and a
// stress that is too narrow for the rays gives way to the nearest one that they can have.
import { instantiate } from '@ektlab/base';
import type { Tensor } from '../fields/tensor.js';
import { solvePositive } from '../rays/linear-system.js';
import type { Rays } from '../rays/rays.js';
import { smoothDirections, type Directions } from './directions.js';

const SIZE = 6;
const FIRST_STRESS = 3;
/** ε. */
const SOFTNESS = 1e-8;
const MOST_ITERATIONS = 200;

/** The exports of assembly/fit, which documents them and the layout below. */
interface Exports {
  sumCurvature(end: number): void;
  largestFall(end: number): number;
  setEnergies(end: number): number;
}
const HEADER_BYTES = 384;
const DOUBLES_PER_RAY = 8;

/** The stress parts are orthonormal, so that their distance is that of the tensors. */
function harmonics({ tt, tx, ty, xx, xy, yy, zz }: Directions & { tt: number }): number[] {
  return [tt, tx, ty, (xx - yy) / Math.SQRT2, Math.SQRT2 * xy, (2 * zz - xx - yy) / Math.sqrt(6)];
}

function targetOf({ tx, ty, xx, xy, yy, zz }: Directions): number[] {
  return harmonics({ tt: 1, tx, ty, xx: xx + tx * tx, xy: xy + tx * ty, yy: yy + ty * ty, zz });
}

/** The a of 1 + (n − m) C⁻¹ (n − m). But for its size, that is exact for a moving equilibrium. */
function firstGuess({ tx, ty, ...spread }: Directions): number[] {
  const determinant = spread.xx * spread.yy - spread.xy ** 2;
  const [xx, xy, yy] = [spread.yy, -spread.xy, spread.xx].map((value) => value / determinant);
  const zz = spread.zz > 0 ? 1 / spread.zz : 0;
  const [x, y] = [xx * tx + xy * ty, xy * tx + yy * ty];
  const tt = 1 + x * tx + y * ty + (xx + yy + zz) / 3;
  return harmonics({ tt, tx: -2 * x, ty: -2 * y, xx, xy, yy, zz });
}

/** Gives each ray's energy for a tensor with T^ττ > 0. */
export function createTensorFit(rays: Rays): (tensor: Tensor, energies: Float64Array) => void {
  const { count, share } = rays;
  const module = instantiate<Exports>('fit');
  const { sumCurvature, largestFall, setEnergies } = module.exports;
  const end = HEADER_BYTES + 8 * DOUBLES_PER_RAY * count;
  module.allocate(end + 8 * count);
  const doubles = (address: number, length: number): Float64Array =>
    new Float64Array(module.buffer(), address, length);
  const [a, step, hessian] = [doubles(0, SIZE), doubles(48, SIZE), doubles(96, SIZE * SIZE)];
  const [table, shape] = [doubles(HEADER_BYTES, DOUBLES_PER_RAY * count), doubles(end, count)];
  rays.x.forEach((x, ray) => {
    const [y, z] = [rays.y[ray], rays.z[ray]];
    const own = { tt: 1, tx: x, ty: y, xx: x * x, xy: x * y, yy: y * y, zz: z * z };
    const first = DOUBLES_PER_RAY * (ray - (ray % 2)) + (ray % 2);
    [...harmonics(own), share[ray]].forEach((value, i) => (table[first + 2 * i] = value));
  });
  const descent = new Float64Array(SIZE);

  /** Sets `step` to Newton's, and returns the fall of the objective to first order. */
  function newtonStep(target: number[]): number {
    sumCurvature(end);
    for (let i = 0; i < SIZE; i++) {
      const penalty = i >= FIRST_STRESS ? SOFTNESS : 0;
      step[i] = -target[i] - penalty * a[i];
      // The energy is homogeneous in a, so its sums follow from those of its derivative.
      for (let j = 0; j < SIZE; j++) step[i] += (hessian[i * SIZE + j] * a[j]) / 2;
      hessian[i * SIZE + i] += penalty;
    }
    descent.set(step);
    if (!solvePositive(hessian, step)) return NaN;
    let fall = 0;
    for (let i = 0; i < SIZE; i++) fall += step[i] * descent[i];
    return fall;
  }

  function minimise(target: number[], guess: number[]): void {
    a.set(guess);
    const size = Math.sqrt(setEnergies(end));
    for (let i = 0; i < SIZE; i++) a[i] *= size;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const fall = newtonStep(target);
      if (Number.isNaN(fall)) return;
      // No ray's a·φ falls by more than half, within which Newton's model is good.
      const reach = 0.5 / Math.max(largestFall(end), 0.5);
      for (let i = 0; i < SIZE; i++) a[i] += reach * step[i];
      if (fall < 1e-8 && reach === 1) return;
    }
  }

  let last: number[] | undefined;
  let total = 1;
  return (tensor, energies) => {
    const directions = smoothDirections(tensor, rays);
    const target = targetOf(directions);
    // A file's empty cells hold one and the same floor.
    if (!last?.every((value, i) => value === target[i])) {
      minimise(target, firstGuess(directions));
      [last, total] = [target, setEnergies(end)];
    }
    const scale = tensor.tt / total;
    for (let ray = 0; ray < count; ray++) energies[ray] = scale * shape[ray];
  };
}
