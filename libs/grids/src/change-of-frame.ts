import { InputError } from '@ektlab/base';
import { unitVector } from './directions.js';
import { scaleGrid, type Grid } from './grid.js';
import { resampleState } from './interpolation.js';
import { isIdentity, resampleRays, scalingMap, type Extrapolation, type RayMap } from './rays.js';
import type { RestFrame } from './rest-frame.js';

const FREEDOM = { isotropic: 0, axial: 1, none: 2 } as const;

/** Where the rays of `to` lie on `from`, one of them being at rest and at unit temperature. */
function frameMap(from: Grid, to: Grid, frame: RestFrame, resting: 'from' | 'to'): RayMap {
  if (FREEDOM[to.symmetry] < FREEDOM[from.symmetry]) {
    throw new InputError(
      `The grid ${to.shape.join('x')} lacks angles that ${from.shape.join('x')} has. ` +
        'Change frames between grids of the same symmetry.',
    );
  }
  const scale = resting === 'to' ? frame.temperature : 1 / frame.temperature;
  if (frame.isIdentity) return scalingMap(from, to, scale);

  // The inverse of a Lorentz transformation is η Λᵀ η.
  const matrix = frame.lorentz.map((row, mu) =>
    resting === 'to'
      ? row
      : row.map((_, nu) => ((mu === 0) === (nu === 0) ? 1 : -1) * frame.lorentz[nu][mu]),
  );
  const [stretch, cosTheta, phi] = [0, 1, 2].map(() => new Float64Array(to.rays));
  for (let ray = 0; ray < to.rays; ray++) {
    const k = ray % to.phi.length;
    const n = unitVector(to.cosTheta[(ray - k) / to.phi.length], to.phi[k]);
    const [t, x, y, z] = matrix.map(
      (row) => row[0] + row[1] * n[0] + row[2] * n[1] + row[3] * n[2],
    );
    stretch[ray] = t * scale;
    cosTheta[ray] = z / t;
    phi[ray] = Math.atan2(y, x);
  }
  return { stretch, directions: { cosTheta, phi } };
}

/**
 * Carries p² ∂f/∂t past the cutoffs as a thermal state's f would go on: as e^(−p/T) above, and below
 * as 1/p for bosons and as a constant for fermions.
 */
function rateExtrapolation(temperature: number): Extrapolation {
  return (nodes, line, p, { statistics }) => {
    const last = nodes.length - 1;
    if (p >= nodes[0]) return line[last] * Math.exp((nodes[last] - p) / temperature);
    return ((line[0] * p) / nodes[0]) * (statistics === 'bose' ? 1 : p / nodes[0]);
  };
}

/** Since p ∂f/∂t is a scalar of dimension two, ∂f/∂t takes the factor `scale`² × stretch. */
function resampleRates(
  from: Grid,
  rates: Float64Array,
  to: Grid,
  frame: RestFrame,
  resting: 'from' | 'to',
): Float64Array {
  const map = frameMap(from, to, frame, resting);
  const [temperature, scale] =
    resting === 'to' ? [frame.temperature, 1 / frame.temperature] : [1, frame.temperature];
  if (isIdentity(from, to, map)) return rates.map((rate) => rate * scale);
  const weighted = new Float64Array(from.size);
  for (const { p, start } of from.shells) {
    for (let node = start; node < start + from.rays; node++) weighted[node] = rates[node] * p ** 2;
  }
  const result = resampleRays(from, weighted, to, map, rateExtrapolation(temperature));
  for (const { p, start } of to.shells) {
    const factor = (scale / p) ** 2;
    for (let ray = 0; ray < to.rays; ray++) result[start + ray] *= factor / map.stretch[ray];
  }
  return result;
}

/**
 * The state in its rest frame, with momenta in units of its temperature, on `restGrid`. The
 * default is `grid` in those units, to which a state that is already at rest is merely copied.
 */
export function toRestFrame(
  grid: Grid,
  f: Float64Array,
  frame: RestFrame,
  restGrid: Grid = scaleGrid(grid, 1 / frame.temperature),
): Float64Array {
  return resampleState(grid, f, restGrid, frameMap(grid, restGrid, frame, 'to'));
}

/** ∂f/∂t on `grid`, taken along with its state by `toRestFrame`. */
export function ratesToRestFrame(
  grid: Grid,
  rates: Float64Array,
  frame: RestFrame,
  restGrid: Grid,
): Float64Array {
  return resampleRates(grid, rates, restGrid, frame, 'to');
}

/**
 * ∂f/∂t at rest and unit temperature on `restGrid`, taken back to the state's own frame and units
 * on `grid`. Where this interpolates, it keeps conservation laws only to that accuracy.
 */
export function ratesFromRestFrame(
  restGrid: Grid,
  rates: Float64Array,
  frame: RestFrame,
  grid: Grid,
): Float64Array {
  return resampleRates(restGrid, rates, grid, frame, 'from');
}
