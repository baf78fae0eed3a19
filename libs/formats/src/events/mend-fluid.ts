// IP-Glasma interpolates e, u and π apart, and KoMPoST writes the u of another cell where its matching
// fails. In a fast cell, T^ττ is then the difference of two large numbers that do not belong together.
import { InputError, percent } from '@ektlab/base';
import {
  setTensorAt,
  tensorOfFluid,
  type Lattice,
  type TensorField,
  type Fluid,
} from '@ektlab/transport';
import { sum } from 'd3-array';
import type { CellValues } from './event.js';

/** T^ττ over that of the ideal fluid. No pressure that is at most e gives more than 1.5. */
const MOST_EXCESS = 2;
/** With more of e in broken cells, the fault is the file's layout or units. */
const MOST_SHARE = 0.25;

/** Those in its own slice. */
function neighboursOf({ nx, ny }: Lattice, cell: number): number[] {
  const corner = cell - (cell % (nx * ny));
  const [i, j] = [cell % nx, Math.floor(cell / nx) % ny];
  const around = (at: number, count: number): number[] =>
    [at - 1, at, at + 1].filter((index) => index >= 0 && index < count);
  return around(j, ny).flatMap((row) => around(i, nx).map((column) => corner + row * nx + column));
}

/**
 * T^μν of a fluid from another code. A cell whose T^ττ is negative or impossibly large keeps its e,
 * and loses its π. It keeps its flow too, unless that would lift it above all its sound neighbours.
 */
export function mendedTensor(
  { source, lattice, placeOf }: CellValues,
  fluid: Fluid,
): { tensor: TensorField; warnings: string[] } {
  const { e, ut } = fluid;
  const given = tensorOfFluid(fluid);
  const ideal = e.map((energy, cell) => (energy * (4 * ut[cell] ** 2 - 1)) / 3);
  const isBroken = (cell: number): boolean =>
    e[cell] >= 0 && (given.tt[cell] < 0 || given.tt[cell] > MOST_EXCESS * ideal[cell]);
  const broken: number[] = [];
  for (let cell = 0; cell < e.length; cell++) if (isBroken(cell)) broken.push(cell);
  if (broken.length === 0) return { tensor: given, warnings: [] };

  const sumIn = (field: Float64Array): number => sum(broken, (at) => field[at]);
  const cells = `${broken.length} of its ${e.length} cells, as on ${placeOf(broken[0])},`;
  if (sumIn(e) > MOST_SHARE * sum(e)) {
    throw new InputError(
      `${source}: in ${cells} e, u and π give a T^ττ that no plasma has. They hold ` +
        `${percent(sumIn(e) / sum(e))} of e, too much to mend. Check that e is in GeV/fm³, and π in fm⁻⁴.`,
    );
  }

  const mended = structuredClone(fluid);
  for (const cell of broken) {
    setTensorAt(mended.pi, cell, {});
    const sound = neighboursOf(lattice, cell).filter((other) => !isBroken(other));
    if (ut[cell] >= 1 && sound.some((other) => given.tt[other] >= ideal[cell])) continue;
    [mended.ut[cell], mended.ux[cell], mended.uy[cell]] = [1, 0, 0];
    if (mended.uz) mended.uz[cell] = 0;
  }
  const tensor = tensorOfFluid(mended);
  const share = sumIn(tensor.tt) / sum(tensor.tt);
  const warning =
    `${source}: in ${cells} e, u and π give a negative or impossibly large T^ττ. ` +
    `They are mended to an ideal fluid with their e, and hold ${percent(share)} of the energy.`;
  return { tensor, warnings: [warning] };
}
