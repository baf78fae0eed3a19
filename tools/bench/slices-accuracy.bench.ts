// The accuracy of transport on slices with its default options, against datasets/transport3d.json and
// exact solutions. EKTLAB_OUTSIDE may name a folder with trento/PbPb-3d.hdf.
import {
  noCollisions,
  rtaCollisions,
  sliceOfField,
  squareLattice,
  transport,
  nearestSlice,
  type InitialEvent,
} from '@ektlab/transport';
import {
  collisionOf,
  eventOf,
  failedCells,
  laboratoryImbalance,
  largestDifference,
  lumps,
  restingPlasmaDrift,
  SLICED_RTA_EVENTS,
  slicedEvent,
  slicedRtaErrors,
} from '@ektlab/transport/testing';
import { check, report } from './report.js';
import { outsideEvent } from './transport-events.js';

const collisions = rtaCollisions(0.16);
const peakOf = (field: Float64Array): number =>
  field.reduce((most, value) => Math.max(most, value));

for (const event of SLICED_RTA_EVENTS) {
  for (const [name, error] of Object.entries(await slicedRtaErrors(event, 48, {}))) {
    check(`rta, ${event.name}: ${name}`, 100 * error, '%', name === 'energy' ? 0.7 : 3);
  }
}

for (const own of [noCollisions(), collisions]) {
  const drift = await restingPlasmaDrift(2, 0.25, { collisions: own });
  check(`${own.name}, drift of plasma at rest in the laboratory`, drift, '', 0.002);
}
const coarse = await restingPlasmaDrift(1, 0.5, { collisions });
report('rta, the same for |η| ≤ 1 on slices of 0.5', coarse, '');

{
  const options = { times: [0.2, 1.2], collisions };
  const flat = (await transport(eventOf(10, [30, 30], lumps), options)).frames[1].tensor.tt;
  const { lattice, frames } = await transport(
    slicedEvent(squareLattice(10, 30), 17, 0.5, lumps),
    options,
  );
  const middle = sliceOfField(lattice, frames[1].tensor.tt, nearestSlice(lattice));
  const error = largestDifference(middle, flat) / peakOf(flat);
  check('Uniform in η against boost-invariant, over the peak', error, '', 1e-3);
}

{
  const cells = 24;
  const options = {
    times: [0, 2],
    collisions,
    geometry: 'box',
    start: 'thermal',
    periodic: true,
  } as const;
  const energyAt = (x: number, y: number, z: number): number =>
    1 + lumps(x, y) * Math.exp(-((z - 0.3 * x) ** 2) / 3);
  const [own, turned] = await Promise.all(
    [energyAt, (x: number, y: number, z: number) => energyAt(z, y, x)].map(async (each) => {
      const event = slicedEvent(squareLattice(9, cells), cells, 9 / cells, each);
      return (await transport(event, options)).frames[1].tensor.tt;
    }),
  );
  const back = turned.map((_, cell) => {
    const [x, z] = [cell % cells, Math.floor(cell / cells ** 2)];
    return turned[cell + (x - z) * (cells ** 2 - 1)];
  });
  const error = largestDifference(own, back) / peakOf(own);
  check('In a box, turned from x to z, over the peak', error, '', 0.005);
}

/** A lead collision on coarse slices, with a hump near either end. */
function ownEvent(): InitialEvent {
  const plane = collisionOf(0);
  const humps = (eta: number): number =>
    (Math.abs(eta) < 7 ? 0.3 : 0) + Math.exp(-((Math.abs(eta) - 6.5) ** 2) / 2);
  return slicedEvent(
    squareLattice(20, 80),
    21,
    0.9,
    (x, y, eta) => plane(x - 0.1 * eta, y) * humps(eta),
  );
}

const outside = await outsideEvent('trento/PbPb-3d.hdf', 0.2, 0.8988);
for (const nf of [0, 3]) {
  const options = { times: [0.2, 2], collisions: rtaCollisions(0.16, nf) };
  const [, last] = (await transport(outside ?? ownEvent(), options)).frames;
  const label = `${outside ? 'TRENTo-3D' : 'Own event'} to 2 fm with ${nf} flavours`;
  check(`${label}: failed cells`, failedCells(last), '', 0);
  const unresolved = Math.max(...(last.profiles?.outsideValidity ?? [NaN]));
  report(`${label}: energy in unresolved beams, in the worst slice`, unresolved, '');
  check(`${label}: imbalance in the laboratory`, laboratoryImbalance(last), '', 1e-3);
}
