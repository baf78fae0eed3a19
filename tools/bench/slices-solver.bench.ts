// The accuracy of `solver` on the whole sphere of rays, and of the start from IP-Glasma's whole tensor
// if EKTLAB_OUTSIDE names a folder with ipglasma/.
import {
  componentOf,
  nearestSlice,
  noCollisions,
  sliceOfField,
  solverCollisions,
  squareLattice,
  transport,
} from '@ektlab/transport';
import {
  eventOf,
  failedCells,
  laboratoryImbalance,
  largestDifference,
  lumps,
  movingCellDrift,
  QUARK_WAVES,
  REFERENCE,
  slicedEvent,
  turnedCellError,
  waveError,
} from '@ektlab/transport/testing';
import { check, report } from './report.js';
import { outsideEvent } from './transport-events.js';

const glasma = await outsideEvent('ipglasma/Tmunu-t0.2-0.dat.gz', 0.2);
if (glasma && 'tensor' in glasma) {
  const { frames } = await transport(glasma, { times: [0.2], collisions: noCollisions() });
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value);
  for (const [when, { tt, zz }] of [
    ['given', glasma.tensor],
    ['at the start', frames[0].tensor],
  ] as const) {
    report(`IP-Glasma, ∫ T^zz over ∫ T^ττ, ${when}`, sum(zz) / sum(tt), '');
  }
  for (const name of ['tz', 'xz', 'yz'] as const) {
    const [given, started] = [glasma.tensor, frames[0].tensor].map((own) => componentOf(own, name));
    const lost = sum(given.map((value, cell) => Math.abs(value - started[cell])));
    const size = sum(given.map(Math.abs));
    report(`IP-Glasma, change of ${name} at the start`, (100 * lost) / size, '%');
  }
}

for (const nf of [0, 3]) {
  const label = `solver with ${nf} flavours`;
  const usual = { collisions: await solverCollisions({ physics: { nf } }) };
  // With the default options, the events take many minutes.
  const coarse = {
    collisions: await solverCollisions({ physics: { nf }, events: 8192, polars: 8 }),
    azimuths: 16,
  };

  const { error, change } = await turnedCellError(usual);
  check(`${label}, a cell turned from x to z, over its change`, error / change, '', 0.03);
  const drift = await movingCellDrift(usual, 0.8, 1);
  check(`${label}, drift of a thermal cell at 0.8 c, aslant`, drift, '', 1e-4);

  {
    const options = {
      ...coarse,
      times: [0.4, 0.6],
      periodic: true,
      fixedGrid: true,
      polarStep: 0.5,
      shifts: 1,
    };
    const flat = (await transport(eventOf(4, [3, 1], lumps), options)).frames[1].tensor.tt;
    const { lattice, frames } = await transport(
      slicedEvent(squareLattice(4, 3, 1), 7, 2, lumps),
      options,
    );
    const middle = sliceOfField(lattice, frames[1].tensor.tt, nearestSlice(lattice));
    const difference = largestDifference(middle, flat) / Math.max(...flat);
    check(`${label}, uniform in η against boost-invariant`, difference, '', 1e-3);
  }

  {
    // Beyond |η| = 2.1 there is only what flies there.
    const event = slicedEvent(
      squareLattice(6, 3, 1),
      13,
      0.7,
      (x, y, eta) => lumps(x, y) * Math.max(1 - (eta - 0.2 * x) ** 2 / 3, 0) ** 3,
    );
    const options = {
      ...coarse,
      times: [0.2, 1.2],
      periodic: true,
      timeStep: 0.3,
      polarStep: 0.5,
      shifts: 1,
    };
    const [, last] = (await transport(event, options)).frames;
    check(`${label}, dilute ends: failed cells`, failedCells(last), '', 0);
    const unresolved = Math.max(...(last.profiles?.outsideValidity ?? [NaN]));
    report(`${label}, dilute ends: unresolved energy in the worst slice`, unresolved, '');
    check(
      `${label}, dilute ends: imbalance in the laboratory`,
      laboratoryImbalance(last),
      '',
      1e-3,
    );
  }

  for (const wave of nf === 0 ? REFERENCE.waves : QUARK_WAVES) {
    const miss = await waveError(wave, 16, nf === 0 ? usual : coarse, 'z');
    check(`${label}, wave along z with k = ${wave.k} T`, miss, '', 0.005);
  }
}
