// What the closure's long steps and its faint cells cost in accuracy. Each event runs with the time
// step that it chooses, against a quarter of that step with every cell in full. Both runs have the
// same rays, and about the same shifts in all, so that streaming errs alike in them.
import { transport, type InitialEvent } from '@ektlab/transport';
import { differenceOf, eventOf, lumps } from '@ektlab/transport/testing';
import { collisionsOf, first } from './closure-cases.js';
import { report } from './report.js';

const FINER = 4;
const LARGE = eventOf(11, [22, 22], lumps);
const DILUTE = eventOf(11, [22, 22], (x, y) => lumps(x, y) / 100);
const SMALL = eventOf(5, [25, 25], (x, y) => lumps(2.5 * x, 2.5 * y) / 3);

const CASES: readonly (readonly [string, InitialEvent, number | undefined])[] = [
  ['Large, η/s = 0.08', LARGE, 0.08],
  ['Large, η/s = 0.16', LARGE, 0.16],
  ['Large, its own η/s', LARGE, undefined],
  ['Dilute, its own η/s', DILUTE, undefined],
  ['Small, η/s = 0.08', SMALL, 0.08],
  ['Small, its own η/s', SMALL, undefined],
];

for (const [name, event, etaOverS] of CASES) {
  const collisions = collisionsOf(first, etaOverS);
  const options = { times: [0.2, 1.2], fixedGrid: true, azimuths: 12, polarStep: 0.65, workers: 1 };
  const run = await transport(event, { ...options, collisions, shifts: FINER });
  const { timeStep, steps } = run.plan.resolution;
  const converged = await transport(event, {
    ...options,
    collisions: { ...collisions, approximate: false },
    shifts: 1,
    timeStep: timeStep / FINER,
  });
  const [own, exact] = [run, converged].map(({ frames }) => frames[1].observables);
  const transverseEnergy = 100 * Math.abs(own.transverseEnergy / exact.transverseEnergy - 1);
  const shift = Math.hypot(
    own.anisotropyRe - exact.anisotropyRe,
    own.anisotropyIm - exact.anisotropyIm,
  );
  const anisotropy = (100 * shift) / Math.hypot(exact.anisotropyRe, exact.anisotropyIm);
  const tensor = 100 * differenceOf(run.frames[1].tensor, converged.frames[1].tensor);
  report(`${name}, in ${steps} steps: T^μν over the peak`, tensor, '%', { atMost: 0.1 });
  report('The same: the transverse energy', transverseEnergy, '%', { atMost: 0.1 });
  report('The same: the anisotropy', anisotropy, '%', { atMost: 0.5 });
}
