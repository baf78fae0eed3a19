// MUSIC's initial condition, with the columns that music.ts names. On slices, a row ends with Π in GeV/fm³.
import { InputError, rounded } from '@ektlab/base';
import { writeText } from '@ektlab/io';
import { hasSeveralSlices, HBAR_C, planeOf, roundedPlace, type Lattice } from '@ektlab/transport';
import { placeText } from './event.js';
import type { EventOutput } from './file-format.js';
import { handedOver } from './hand-over.js';
import type { EventResult, EventSummary, ResultOutline } from './result.js';
import { gridHeader, written } from './written-rows.js';

const SHEAR_COLUMNS = ['tt', 'tx', 'ty', 'tz', 'xx', 'xy', 'xz', 'yy', 'yz', 'zz'] as const;
/** The columns from e on, of an empty cell at rest on slices. */
const VACUUM = [0, 1, ...Array<number>(14).fill(0)];
/** Of a step. Slices that were read with six digits lie this near to their places. */
const TOLERANCE = 0.01;

/** MUSIC's slices lie symmetric about 0, so empty ones are added, `before` of them in front. */
function symmetricSlices(own: Required<Lattice>): { lattice: Required<Lattice>; before: number } {
  const { nz, dz, z0 } = own;
  const excess = (2 * z0) / dz + nz - 1;
  const added = Math.round(excess);
  if (Math.abs(excess - added) > TOLERANCE) {
    throw new InputError(
      `MUSIC's slices lie symmetric about η = 0, but the event's are ${rounded(dz, 6)} apart and start at ${placeText(z0)}. ` +
        'Use --format h5, or give the event on slices that have η = 0 on one of them or halfway between two.',
    );
  }
  const count = nz + Math.abs(added);
  return { lattice: { ...own, nz: count, z0: ((1 - count) / 2) * dz }, before: Math.max(added, 0) };
}

function assertWritable({ times, lattice, geometry }: ResultOutline): void {
  if (times.at(-1) === 0)
    throw new InputError('MUSIC cannot start at a time of 0. End --times later.');
  if (!lattice || !hasSeveralSlices(lattice)) return;
  if (geometry === 'box') {
    throw new InputError("MUSIC's slices are in η, but those of a box are in z. Use --format h5.");
  }
  symmetricSlices(lattice);
}

/** A line of cells at a time, with the loops η, x and y, and no empty lines. */
function* textOf(result: EventResult): Generator<string> {
  const { lattice: own, frames } = result;
  const { time } = frames[frames.length - 1];
  const { e, ut, ux, uy, uz, pi, bulk } = handedOver(result, frames[frames.length - 1]);
  const { lattice, before } = hasSeveralSlices(own)
    ? symmetricSlices(own)
    : { lattice: planeOf(own), before: 0 };
  const { nx, ny, nz = 1, dx, dy, dz = 0, x0, y0, z0 = 0 } = lattice;
  const place = (start: number, index: number, step: number): number =>
    roundedPlace(start + index * step);
  const perEta = SHEAR_COLUMNS.map((name) => time ** (name.split('z').length - 1));
  const fluidAt = (at: number): number[] => [
    ...[e[at], ut[at], ux[at], uy[at], (uz?.[at] ?? 0) / time],
    ...SHEAR_COLUMNS.map((name, column) => (pi[name]?.[at] ?? 0) / perEta[column] / HBAR_C),
    ...(hasSeveralSlices(own) ? [bulk?.[at] ?? 0] : []),
  ];
  const ys = Array.from({ length: ny }, (_, j) => written(place(y0, j, dy)));
  yield `${gridHeader(lattice, time)}\n`;
  for (let k = 0; k < nz; k++) {
    const slice = k - before;
    const isAdded = slice < 0 || slice >= (own.nz ?? 1);
    for (let i = 0; i < nx; i++) {
      const start = [place(z0, k, dz), place(x0, i, dx)].map(written).join(' ');
      const rows = ys.map((y, j) => {
        const values = isAdded ? VACUUM : fluidAt((slice * ny + j) * nx + i);
        return `${start} ${y} ${values.map(written).join(' ')}\n`;
      });
      yield rows.join('');
    }
  }
}

/**
 * What MUSIC must be told of a file on slices, of whose header it heeds only the plane's cells.
 * It is undefined for a boost-invariant result.
 */
export function musicInput(
  path: string,
  { lattice: own, times }: Pick<EventSummary, 'lattice' | 'times'>,
): string | undefined {
  if (!hasSeveralSlices(own)) return undefined;
  const { nx, ny, nz, dz, x0, y0 } = symmetricSlices(own).lattice;
  const unpacked = path.replace(/\.gz$/i, '');
  // MUSIC puts its first cell at minus half of each size.
  const settings = {
    Initial_profile: 95,
    Initial_Distribution_input_filename: unpacked,
    Initial_time_tau_0: times[times.length - 1],
    s_factor: 1,
    boost_invariant: 0,
    Grid_size_in_eta: nz,
    Eta_grid_size: written((nz - 1) * dz),
    Grid_size_in_x: nx,
    X_grid_size_in_fm: written(-2 * x0),
    Grid_size_in_y: ny,
    Y_grid_size_in_fm: written(-2 * y0),
  };
  return [
    `MUSIC reads ${path}${unpacked === path ? '' : ', once it is unpacked,'} with Initial_profile 95, on its branch chun_dev. ` +
      "Profile 9 would take the first slice alone. Put these lines in MUSIC's input:",
    ...Object.entries(settings).map((pair) => pair.join(' ')),
  ].join('\n');
}

export const musicOutput: EventOutput<'music'> = {
  name: 'music',
  ending: '.music.txt',
  assertWritable,
  write: (path, result) => writeText(path, textOf(result)),
};
