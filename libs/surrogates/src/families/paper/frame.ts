// The frame in which a dense network sees a state: at rest, with P_z ≤ P_y ≤ P_x. Its rate jumps
// where that frame turns or mirrors, and an evolution that the network's errors push against such a
// border would crawl along it. So a state keeps the axes of its origin for as long as they serve.
import { energyMomentum, restFrame, temperatureAtEnergy } from '@ektlab/grids';
import type { Grid, RestFrame } from '@ektlab/grids';
import { Matrix } from 'ml-matrix';

interface Tolerances {
  /** For momentum and shear, as a share of the energy. */
  readonly flow: number;
  /** For pressures that are out of order, as a share of the energy. */
  readonly order: number;
  /** For a negative current, as a share of the number. */
  readonly current: number;
}

/** Within these, a state is taken on the grid's own axes, which spares an interpolation. */
const AS_IT_IS: Tolerances = { flow: 1e-3, order: 1e-2, current: 1e-3 };
/** Within these, it stays on the axes of its origin. */
const AS_IT_WAS: Tolerances = { flow: 1e-2, order: 0.1, current: 0.1 };
/**
 * With an odd number of azimuths, px → −px is no symmetry of the grid. A narrow beam along x then
 * shows a false current, of up to this share of the number times P_x/e − 1/3. Mirroring would blur it.
 */
const FALSE_CURRENT = 0.15;

type Axes = Pick<RestFrame, 'isIdentity' | 'velocity' | 'lorentz'>;

const UNMOVED: Axes = {
  isIdentity: true,
  velocity: [0, 0, 0],
  lorentz: Matrix.eye(4, 4).to2DArray(),
};

/** The frame of a state on `axes`, which are at rest, unless it is too far from settled there. */
function onAxes(
  grid: Grid,
  given: ReturnType<typeof energyMomentum>,
  axes: Axes,
  tolerances: Tolerances,
): RestFrame | undefined {
  const back = new Matrix(axes.lorentz).transpose();
  const tensor = back.mmul(new Matrix(given.tensor)).mmul(back.transpose()).to2DArray();
  const current = back.mmul(Matrix.columnVector(given.current)).to1DArray();
  const [energy, px, py, pz] = tensor.map((row, mu) => row[mu]);
  const isOdd = grid.symmetry === 'none' && grid.phi.length % 2 === 1;
  if (isOdd) current[1] += FALSE_CURRENT * Math.max(px / energy - 1 / 3, 0) * current[0];
  const isSettled =
    tensor.every((row, mu) =>
      row.slice(0, mu).every((x) => Math.abs(x) <= tolerances.flow * energy),
    ) &&
    current.every((x) => x >= -tolerances.current * current[0]) &&
    (grid.symmetry !== 'none' || Math.max(py - px, pz - py) <= tolerances.order * energy);
  if (!isSettled) return undefined;
  const temperature = temperatureAtEnergy(grid, energy);
  return { ...axes, energy, pressures: [px, py, pz], temperature };
}

export function createFrameFinder(
  grid: Grid,
): (f: Float64Array, origin?: Float64Array) => RestFrame {
  const origins = new WeakMap<Float64Array, RestFrame>();

  return function frameOf(f: Float64Array, origin?: Float64Array): RestFrame {
    const given = energyMomentum(grid, f);
    const first = origin && (origins.get(origin) ?? frameOf(origin));
    if (origin && first) origins.set(origin, first);
    const isAtRest = first?.velocity.every((v) => v === 0);
    return (
      (first && isAtRest ? onAxes(grid, given, first, AS_IT_WAS) : undefined) ??
      onAxes(grid, given, UNMOVED, AS_IT_IS) ??
      restFrame(grid, f, { tolerance: AS_IT_IS.flow })
    );
  };
}
