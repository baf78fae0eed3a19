// The share of the energy that is outside the closure's range, at any step up to 4 fm, in the sample
// events of EKTLAB_OUTSIDE. Their cells are joined into wider ones, unless EKTLAB_FINE is set.
import { mapTensor, meanOverSlices, transport } from '@ektlab/transport';
import type { InitialEvent, TransportFrame } from '@ektlab/transport';
import { failedCells, laboratoryImbalance } from '@ektlab/transport/testing';
import { collisionsOf, firstMember } from './closure-cases.js';
import { check, report } from './report.js';
import { outsideEvent } from './transport-events.js';

/** Each file, with the width of its joined cells in fm. */
const FILES: readonly { name: string; width: number; etaStep?: number }[] = [
  { name: 'trento/0.dat', width: 0.6 },
  { name: 'trento/1.dat', width: 0.6 },
  { name: 'trento/OO.dat.gz', width: 0.3 },
  { name: 'trento/pPb.dat.gz', width: 0.2 },
  { name: 'ipglasma/Tmunu-t0.2-0.dat.gz', width: 0.5 },
  { name: 'kompost/event0.Tmunu-in.txt.gz', width: 0.6 },
  { name: 'trento/PbPb-3d.hdf', width: 1, etaStep: 0.8988 },
];
const TIMES = [0.2, 4];

/** The means over square blocks of cells. */
function joined(event: InitialEvent, width: number): InitialEvent {
  const { nx, ny, nz = 1, dx, dy, x0, y0 } = event.lattice;
  const side = Math.max(Math.round(width / dx), 1);
  const [columns, rows] = [nx, ny].map((cells) => Math.ceil(cells / side));
  function meansOf(field: Float64Array): Float64Array {
    const means = new Float64Array(columns * rows * nz);
    field.forEach((value, cell) => {
      const [i, j] = [cell % nx, Math.floor(cell / nx) % ny].map((at) => Math.floor(at / side));
      means[(Math.floor(cell / (nx * ny)) * rows + j) * columns + i] += value / side ** 2;
    });
    return means;
  }
  const corner = { x0: x0 + (dx * (side - 1)) / 2, y0: y0 + (dy * (side - 1)) / 2 };
  const lattice = {
    ...event.lattice,
    ...corner,
    nx: columns,
    ny: rows,
    dx: side * dx,
    dy: side * dy,
  };
  return 'energy' in event
    ? { lattice, energy: meansOf(event.energy) }
    : { lattice, tensor: mapTensor(event.tensor, meansOf) };
}

function percentOutside({ observables, profiles }: TransportFrame): number {
  if (!profiles) return 100 * observables.outsideValidity;
  return 100 * meanOverSlices(profiles.outsideValidity, profiles.energy);
}

if (!process.env.EKTLAB_OUTSIDE) console.log('Set EKTLAB_OUTSIDE to a folder with sample events.');
for (const { name, width, etaStep } of FILES) {
  const given = await outsideEvent(name, TIMES[0], etaStep);
  if (!given) break;
  const event = process.env.EKTLAB_FINE ? given : joined(given, width);
  for (const nf of [0, 3]) {
    const collisions = collisionsOf(await firstMember(nf));
    const [, last] = (await transport(event, { times: TIMES, collisions })).frames;
    report(`${name}, N_f = ${nf}: outside the range`, percentOutside(last), '%', { atMost: 5 });
    check(`${name}, N_f = ${nf}: failed cells`, failedCells(last), '', 0);
    if (last.laboratory)
      check(`${name}, N_f = ${nf}: imbalance`, laboratoryImbalance(last), '', 1e-3);
  }
}
