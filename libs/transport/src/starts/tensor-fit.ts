// The energies (a·φ(n))⁻², with φ the harmonics up to l = 2, maximise Σ share √energy at given T^μν.
// The family holds the glasma start and every moving equilibrium. Its parameters minimise the
// convex Σ share/(a·φ) + a·target + ε|a_stress|²/2. So T^ττ and T^τi are always matched, and a
// stress that is too narrow for the rays gives way to the nearest one that they can have.
import { instantiate } from '@ektlab/base';
import { range } from 'd3-array';
import type { Tensor } from '../fields/tensor.js';
import { solvePositive } from '../rays/linear-system.js';
import { azimuthOf, isEven, type Rays } from '../rays/rays.js';
import { createSmoothDirections, type Directions } from './directions.js';

/** Which of the harmonics are stresses. The last three are odd in z. */
const IS_STRESS = [false, false, false, true, true, true, false, true, true];
/** ε, at rest. Flow along the beam makes a grow as γ³, and the stress that fixes e fall as γ⁻⁴. */
const SOFTNESS = 1e-8;
const MOST_ITERATIONS = 200;

/** The exports of assembly/fit, which documents them and the layout below. */
interface Exports {
  setShape(size: number, rings: number, end: number): void;
  sumCurvature(): void;
  largestFall(): number;
  setEnergies(): number;
}
const HEADER_BYTES = 2048;
const DOUBLES = { perAzimuth: 8, perRing: 10 };

/** The stress parts are orthonormal, so that their distance is that of the tensors. */
function harmonics({ tt, tx, ty, tz, xx, xy, xz, yy, yz, zz }: Tensor): number[] {
  const even = [(xx - yy) / Math.SQRT2, Math.SQRT2 * xy, (2 * zz - xx - yy) / Math.sqrt(6)];
  return [tt, tx, ty, even[0], even[1], even[2], tz, Math.SQRT2 * xz, Math.SQRT2 * yz];
}

const NO_SPREAD = { xx: 0, xy: 0, xz: 0, yy: 0, yz: 0, zz: 0 };

/** The means of the harmonics over these directions. */
function meansOf({ tx, ty, tz, xx, xy, xz, yy, yz, zz }: Directions): number[] {
  return harmonics({
    tt: 1,
    tx,
    ty,
    tz,
    xx: xx + tx * tx,
    xy: xy + tx * ty,
    xz: xz + tx * tz,
    yy: yy + ty * ty,
    yz: yz + ty * tz,
    zz: zz + tz * tz,
  });
}

/** cos mψ and sin mψ for m from 1 to 4, for each azimuth ψ in turn. */
function wavesOf(azimuths: number): number[] {
  return range(azimuths).flatMap((k) => {
    const [cos, sin] = azimuthOf(k, azimuths);
    const waves = [cos, sin];
    while (waves.length < DOUBLES.perAzimuth) {
      const [re, im] = waves.slice(-2);
      waves.push(re * cos - im * sin, re * sin + im * cos);
    }
    return waves;
  });
}

/** The harmonics on a ray's ring, without their waves. A sine has the factor of its cosine. */
function factorsOf({ x, y, z }: Rays, ray: number): number[] {
  const atZero = meansOf({ tx: Math.hypot(x[ray], y[ray]), ty: 0, tz: z[ray], ...NO_SPREAD });
  return [0, 1, 1, 3, 3, 5, 6, 7, 7].map((cosine) => atZero[cosine]);
}

/** The a of 1 + (n − m) C⁻¹ (n − m). But for its size, that is exact for a moving equilibrium. */
function firstGuess(spread: Directions): number[] {
  const { tx, ty, tz } = spread;
  const determinant = spread.xx * spread.yy - spread.xy ** 2;
  const plane = [spread.yy, -spread.xy, spread.xx].map((value) => value / determinant);
  // C⁻¹ by blocks, with the slopes of n_z against n_x and n_y.
  const slopeX = plane[0] * spread.xz + plane[1] * spread.yz;
  const slopeY = plane[1] * spread.xz + plane[2] * spread.yz;
  const thickness = spread.zz - slopeX * spread.xz - slopeY * spread.yz;
  const zz = thickness > 0 ? 1 / thickness : 0;
  const [xz, yz] = [-slopeX * zz, -slopeY * zz];
  const [xx, xy, yy] = [plane[0] - slopeX * xz, plane[1] - slopeX * yz, plane[2] - slopeY * yz];
  const x = xx * tx + xy * ty + xz * tz;
  const y = xy * tx + yy * ty + yz * tz;
  const z = xz * tx + yz * ty + zz * tz;
  const tt = 1 + x * tx + y * ty + z * tz + (xx + yy + zz) / 3;
  return harmonics({ tt, tx: -2 * x, ty: -2 * y, tz: -2 * z, xx, xy, xz, yy, yz, zz });
}

/** Gives each ray's energy for a tensor with T^ττ > 0. */
export function createTensorFit(rays: Rays): (tensor: Tensor, energies: Float64Array) => void {
  const { count, share, azimuths, rings } = rays;
  const module = instantiate<Exports>('fit');
  const { sumCurvature, largestFall, setEnergies } = module.exports;
  const size = isEven(rays.z) ? 6 : 9;
  const smoothDirections = createSmoothDirections(rays);
  const padded = rings + (rings % 2);
  const first = HEADER_BYTES + 8 * DOUBLES.perAzimuth * azimuths;
  const end = first + 8 * DOUBLES.perRing * padded;
  module.allocate(end + 8 * azimuths * (padded + 2));
  module.exports.setShape(size, first, end);
  const doubles = (address: number, length: number): Float64Array =>
    new Float64Array(module.buffer(), address, length);
  const [a, step, hessian] = [doubles(0, size), doubles(72, size), doubles(144, size * size)];
  const shape = doubles(end, count);
  doubles(HEADER_BYTES, DOUBLES.perAzimuth * azimuths).set(wavesOf(azimuths));
  const table = doubles(first, DOUBLES.perRing * padded);
  for (let ring = 0; ring < padded; ring++) {
    // An odd ring out is paired with a copy of itself that has no share.
    const ray = azimuths * Math.min(ring, rings - 1);
    const at = DOUBLES.perRing * (ring - (ring % 2)) + (ring % 2);
    const own = [...factorsOf(rays, ray), ring < rings ? share[ray] : 0];
    own.forEach((value, i) => (table[at + 2 * i] = value));
  }
  const descent = new Float64Array(size);

  /** Sets `step` to Newton's, and returns the fall of the objective to first order. */
  function newtonStep(target: number[], softness: number): number {
    sumCurvature();
    for (let i = 0; i < size; i++) {
      const penalty = IS_STRESS[i] ? softness : 0;
      step[i] = -target[i] - penalty * a[i];
      // The energy is homogeneous in a, so its sums follow from those of its derivative.
      for (let j = 0; j < size; j++) step[i] += (hessian[i * size + j] * a[j]) / 2;
      hessian[i * size + i] += penalty;
    }
    descent.set(step);
    if (!solvePositive(hessian, step)) return NaN;
    let fall = 0;
    for (let i = 0; i < size; i++) fall += step[i] * descent[i];
    return fall;
  }

  function minimise(target: number[], directions: Directions): void {
    const softness = SOFTNESS * (1 - directions.tz ** 2) ** 4;
    a.set(firstGuess(directions).slice(0, size));
    const norm = Math.sqrt(setEnergies());
    for (let i = 0; i < size; i++) a[i] *= norm;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const fall = newtonStep(target, softness);
      if (Number.isNaN(fall)) return;
      // No ray's a·φ falls by more than half, within which Newton's model is good.
      const reach = 0.5 / Math.max(largestFall(), 0.5);
      for (let i = 0; i < size; i++) a[i] += reach * step[i];
      if (fall < 1e-8 && reach === 1) return;
    }
  }

  let last: number[] | undefined;
  let total = 1;
  return (tensor, energies) => {
    const directions = smoothDirections(tensor);
    const target = meansOf(directions);
    // A file's empty cells hold one and the same floor.
    if (!last?.every((value, i) => value === target[i])) {
      minimise(target, directions);
      [last, total] = [target, setEnergies()];
    }
    const scale = tensor.tt / total;
    for (let ray = 0; ray < count; ray++) energies[ray] = scale * shape[ray];
  };
}
