// The lattice grows before the first step, by what light could carry past its edges. So it depends
// on the event and its times alone, and runs with different collisions can be compared cell by cell.
import type { Lattice } from '../fields/lattice.js';
import { createTensorField, TENSOR_COMPONENTS } from '../fields/tensor.js';
import { energyOf, type InitialEvent } from './options.js';

/** The share of the energy that may leave. */
const MOST_ESCAPED = 1e-4;
/** Ahead of light, the front that the shift gives falls tenfold within this many cells. */
const FRONT_WIDTH = 1.5;

/** A bound on the energy that leaves through both ends of an axis with so many added cells. */
function escapesAlong(profile: Float64Array, flight: number, added: number): number {
  if (profile.length === 1) return 0;
  const reaching = (cells: number): number =>
    10 ** (Math.min(flight - added - cells, 0) / FRONT_WIDTH);
  return profile.reduce(
    (sum, energy, at) =>
      sum + energy * Math.min(reaching(at + 1) + reaching(profile.length - at), 1),
    0,
  );
}

/** The fewest cells to add beyond every edge, for an event that flies this far in fm. */
export function cellsToAdd(event: InitialEvent, distance: number): number {
  if (distance === 0) return 0;
  const { nx, ny, dx, dy } = event.lattice;
  const [alongX, alongY] = [new Float64Array(nx), new Float64Array(ny)];
  energyOf(event).forEach((energy, cell) => {
    alongX[cell % nx] += Math.max(energy, 0);
    alongY[Math.floor(cell / nx)] += Math.max(energy, 0);
  });
  const allowed = MOST_ESCAPED * alongX.reduce((sum, energy) => sum + energy);
  const isEnough = (added: number): boolean =>
    escapesAlong(alongX, distance / dx, added) + escapesAlong(alongY, distance / dy, added) <=
    allowed;
  const flight = Math.max(nx > 1 ? distance / dx : 0, ny > 1 ? distance / dy : 0);
  let added = Math.max(Math.floor(flight) - Math.max(nx, ny), 0);
  while (!isEnough(added)) added++;
  return added;
}

/** An axis of one cell stands for a uniform event, and has no edges. */
export function grownLattice(lattice: Lattice, added: number): Lattice {
  const { nx, ny, dx, dy, x0, y0 } = lattice;
  const [x, y] = [nx > 1 ? added : 0, ny > 1 ? added : 0];
  return { nx: nx + 2 * x, ny: ny + 2 * y, dx, dy, x0: x0 - x * dx, y0: y0 - y * dy };
}

/** The same event, with so many cells of vacuum beyond every edge. */
export function grownEvent(event: InitialEvent, added: number): InitialEvent {
  if (added === 0) return event;
  const { nx, ny } = event.lattice;
  const lattice = grownLattice(event.lattice, added);
  const corner = ((lattice.ny - ny) / 2) * lattice.nx + (lattice.nx - nx) / 2;
  function embed(field: Float64Array, to: Float64Array): Float64Array {
    for (let y = 0; y < ny; y++)
      to.set(field.subarray(y * nx, (y + 1) * nx), corner + y * lattice.nx);
    return to;
  }
  const cells = lattice.nx * lattice.ny;
  if ('energy' in event) return { lattice, energy: embed(event.energy, new Float64Array(cells)) };
  const tensor = createTensorField(cells);
  for (const name of TENSOR_COMPONENTS) embed(event.tensor[name], tensor[name]);
  return { lattice, tensor };
}
