import { InputError } from '@ektlab/base';
import { assertGridShape, gridFromNodes, withPlasma, type Grid, type Plasma } from '@ektlab/grids';
import { sizeOf, type Hdf5File } from '@ektlab/io';

/** Wide enough for nodes that were saved as float32. */
const ROUNDING = 1e-6;

/** The grid of the datasets `p`, `cos_theta` and `phi`. An angle that is absent is a symmetry. */
export function readGridAxes(file: Hdf5File, plasma: Plasma): Grid {
  const counts = ['p', 'cos_theta', 'phi'].map((name) => sizeOf(file.shape(name) ?? []));
  const inFile = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${file.path}: ${error.message}`) : error;
    }
  };
  if (file.shape('p')) inFile(() => assertGridShape(counts));

  const [, polar, phiCount] = counts;
  const p = [...file.read('p')];
  const cosTheta = (polar === 1 ? [0] : [...file.read('cos_theta')]).map((x) =>
    Math.abs(Math.abs(x) - 1) < Number.EPSILON * 8 ? Math.sign(x) : x,
  );
  const grid = inFile(() => gridFromNodes(withPlasma({ p, cosTheta, phiCount }, plasma)));
  const phi = phiCount === 1 ? grid.phi : file.read('phi');
  const k = phi.findIndex((value, k) => !(Math.abs(value - grid.phi[k]) < ROUNDING));
  if (k >= 0) {
    throw new InputError(
      `${file.path}: phi[${k}] is ${phi[k]}, not ${grid.phi[k]}. ` +
        'Space the azimuths evenly from 0, in radians, and leave out 2π.',
    );
  }
  return grid;
}
