// The tables that assembly/closure needs of a plasma and its linear rates.
import type { Species } from '@ektlab/grids';
import { range, sum } from 'd3-array';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { HARDNESS, WIDTH } from '../../../../assembly/closure/constants.js';
import {
  BANDS,
  ByChannel,
  CHANNELS,
  COLUMNS,
  ENERGY,
} from '../../../../assembly/closure/layout.js';
import { FINE, Given, P2, Scalar } from '../../../../assembly/closure/layout.js';
import { entropyMatrix, thermalMoments, thermalShares } from './channels.js';
import { closureViscosity, matrixOf } from './closure.js';
import type { Closure, LinearClosure } from './closure.js';
import { FIRST_DESIGN } from './design.js';

/** From a species' three moments to its energy, hardness and width. */
const SHAPES = [
  [0, -HARDNESS, WIDTH],
  [1, HARDNESS, -2 * WIDTH],
  [0, 0, WIDTH],
];
/** A step keeps this far inside the moments that a species can have, for rounding. */
const MARGIN = 1.02;

/**
 * M₂M₄ ≥ M₃² holds for any f ≥ 0. With f ≤ 1, a filled sphere has the most particles for its energy.
 * Its M₂M₄/M₃² is 16/15, and any fewer can have that ratio or more. These are the bounds in G.
 */
function boundsOf(species: Species): Record<'leastWidth' | 'fullest', number> {
  const [m2, m3, m4] = thermalMoments({ species: [species] });
  const leastWidth = (MARGIN * m3 ** 2) / (m2 * m4);
  if (species.statistics === 'bose') return { leastWidth, fullest: 0 };
  return { leastWidth: (16 / 15) * leastWidth, fullest: (4 * m3) ** 0.75 / (3 * m2 * MARGIN) };
}

/** Each matrix is symmetric where the entropy's is 1, so its modes are orthogonal there. */
function modesOf(closure: LinearClosure, entropy: Matrix): { columns: Matrix; rates: number[] }[] {
  const root = new CholeskyDecomposition(entropy).lowerTriangularMatrix.transpose();
  const back = inverse(root);
  return range(BANDS + 1).map((band) => {
    const rates = root.mmul(matrixOf(closure, band)).mmul(back);
    const symmetric = Matrix.add(rates, rates.transpose()).div(2);
    const modes = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
    return {
      columns: back.mmul(modes.eigenvectorMatrix),
      rates: modes.realEigenvalues.map((rate) => Math.max(rate, 0)),
    };
  });
}

function numbersOf(closure: Closure | LinearClosure, units?: readonly number[]): number[][] {
  const { plasma } = closure;
  const { lambda, design } = 'design' in closure ? closure : { lambda: 10, design: FIRST_DESIGN };
  const shares = thermalShares(plasma);
  const bounds = plasma.species.flatMap((species) => Array(CHANNELS).fill(boundsOf(species)));
  const fine = matrixOf(closure, FINE).to2DArray();
  const rows: number[][] = [[]];
  rows[0][Scalar.coupling] = Math.log(lambda / 10);
  rows[0][Scalar.hardestSeen] = design.hardestSeen;
  rows[0][Scalar.veil] = design.veil;
  rows[0][Scalar.shearRate] = 1 / (5 * closureViscosity(closure));
  rows[ByChannel.unit] = shares.map((_, at) => units?.[at] ?? 1);
  rows[ByChannel.share] = shares;
  rows[ByChannel.surplusRate] = fine.map((row, at) => sum(row.slice(at - P2, at + 1)));
  rows[ByChannel.leastWidth] = bounds.map(({ leastWidth }) => leastWidth);
  rows[ByChannel.fullest] = bounds.map(({ fullest }) => fullest);
  return rows;
}

/** The tables of `Given`. */
export function givenTables(
  closure: Closure | LinearClosure,
  units?: readonly number[],
): Float32Array {
  const tables = new Float32Array(Given.count * COLUMNS ** 2);
  const put = (table: number, rows: number[][]): void =>
    rows.forEach((row, at) => tables.set(row, COLUMNS * (COLUMNS * table + at)));
  /** The core's matrices multiply rows. */
  const putMatrix = (table: number, matrix: Matrix): void =>
    put(table, matrix.transpose().to2DArray());

  const shares = thermalShares(closure.plasma);
  put(Given.numbers, numbersOf(closure, units));
  put(
    Given.shapes,
    shares.map((_, at) =>
      SHAPES[at % CHANNELS].map((each) => each * shares[at - (at % CHANNELS) + ENERGY]),
    ),
  );
  const skewed = new Matrix(entropyMatrix(closure.plasma));
  const entropy = Matrix.add(skewed, skewed.transpose()).div(2);
  const modes = modesOf(closure, entropy);
  const toModes = modes[FINE].columns.transpose().mmul(entropy);
  const fine = matrixOf(closure, FINE);
  putMatrix(Given.entropy, entropy);
  putMatrix(Given.fine, Matrix.mul(fine, -1));
  putMatrix(Given.toModes, toModes);
  putMatrix(Given.fromModes, modes[FINE].columns);
  put(
    Given.modeRates,
    modes.map(({ rates }) => rates),
  );
  for (const band of range(BANDS)) {
    const columns = toModes.mmul(modes[band].columns);
    putMatrix(Given.spared + band, Matrix.sub(fine, matrixOf(closure, band)));
    put(Given.modeColumns + band, columns.to2DArray());
    putMatrix(Given.modeRows + band, columns);
  }
  return tables;
}
